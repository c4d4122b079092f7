# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations


class ModuleDocFragment:
    """The options of the lookup and the filter that read a roster."""

    DOCUMENTATION = r"""
options:
  columns:
    description:
      - "A dictionary that gives the header of each field whose header is not recognised, such as
        C({username: Login ID}). The reverse order is accepted where it is unambiguous."
      - The fields are the keys of a returned entry, C(first_name), C(last_name), and the parts of C(two_factor) written
        as in C(two_factor.sms_phone).
      - V(false) in place of a header ignores that field, for example when C(Role) is a job title. After a header it
        ignores that one column. C(enabled) and C(expires) may each be given a list of headers.
      - C(employee_id) names the column that tells apart two people with one address, and C(manager) the one by which
        a review finds each person's reviewer.
      - A table gives C(state), and so can delete accounts, only when it is mapped here.
      - The dictionary may be given as YAML or JSON text. An empty string or null means not given.
    type: raw
  sheet:
    description:
      - The name of the sheet to read in a workbook. Needed only when several visible sheets list people.
    type: str
  encoding:
    description:
      - The encoding of a text file that has no byte-order mark, such as V(cp1250) or V(mac_roman).
      - UTF-8, UTF-16 and Windows-1252 are detected without it.
    type: str
  values:
    description:
      - "What the file's words mean, by field, such as C({enabled: {'1': true, '3': false},
        role: {Lead: standard}})."
      - A word may be a pattern, as under O(only). A meaning of null leaves the setting alone, or drops that group.
      - The dictionary may be given as YAML or JSON text, and so may O(only), O(skip) and O(rules).
    type: raw
    version_added: 1.1.0
  only:
    description:
      - "Keeps the rows that match every column given, such as C({department: 'Sec*'}). The others are not listed."
      - A pattern is a glob in any letter case, and a list of them means any. An empty pattern matches an empty cell.
      - A cell with several values matches if one of them does, and a distinguished name also matches by its C(CN).
      - A column is named by its header, or by the field that it gives. One that the file lacks is an error.
    type: raw
    version_added: 1.1.0
  skip:
    description:
      - "Drops the rows that match any column given, such as C({userPrincipalName: 'svc-*'})."
      - The account of such a row is not pruned, unless the row says that the person has left.
    type: raw
    version_added: 1.1.0
  rules:
    description:
      - A list of rules that decide who has access, the role and the groups. Each has C(when), which matches as O(only)
        does, and may have C(role), C(groups) and C(may_be_empty).
      - Of the rules that match a person, the first with a role gives it, and the groups add up. The file's own columns
        for the role and the groups are read only if O(columns) maps them.
      - A person whom no rule matches is not listed, unless the row says that they have left.
      - M(accessops.tenable.tenable_users) keeps the groups that rules name exact. It takes nothing away while a rule
        matches nobody, unless that rule has C(may_be_empty) set to V(true).
    type: raw
    version_added: 1.1.0
  separator:
    description:
      - What parts the values of a cell that O(rules), O(only) and O(skip) match, such as V(;) or V(|). A distinguished
        name, a title, a person's name and an item of a list are never parted.
      - Without it, semicolons and line breaks part a cell. So do a bar and a comma, but names hold those too, so such a
        match is a guess. A guess gives a warning, and never makes a new administrator.
    type: raw
    version_added: 1.2.0
  nested_groups:
    description:
      - Whether a member of a group is also a member of the groups that it is in, for a condition on C(memberOf). Active
        Directory's primary group then counts too. A boolean, and false when it is not given or blank.
      - The export must hold the entries of the groups, with C(member) or C(memberOf). A primary group is found by the
        person's C(primaryGroupID) and the group's C(objectSid).
    type: raw
    version_added: 1.2.0
  date_order:
    description:
      - V(day_first) or V(month_first), for dates such as 03/04/2027 in a column where no other date shows the order.
      - Without it, such a file is refused only while one reading has passed and the other has not. A date with dots has
        the day first.
    type: str
    version_added: 1.1.0
  create_disabled:
    description:
      - Whether a disabled row gets an account when it has none. A boolean, and false when it is not given or blank.
    type: raw
    version_added: 1.1.0
  explain:
    description:
      - Whether each entry says which column gave each of its fields, so that a plan can show it. A boolean, and false
        when it is not given or blank. O(rules) implies it.
    type: raw
    version_added: 1.1.0
"""
