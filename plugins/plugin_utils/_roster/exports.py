# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What directories and HR systems write in their exports. Another system is a few more words here, and no code.

Headers and words stand as ``header_key`` and ``word_of`` reduce them: in lower case, with only letters and digits.
A nested key is its path run together, so ``name.givenName`` is ``namegivenname``.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field


def _list(words: str) -> list[str]:
    return words.split()


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# --- Fields ---

# The headers that a field is known by besides its own name. Left out on purpose: sAMAccountName (not a Tenable
# username), memberOf (the directory's groups, not Tenable's), type and userType, and phone numbers.
HEADERS = {
    "username": "userprincipalname upn login loginname userlogonname oktausername",
    "name": "displayname fullname",
    "first_name": "givenname",
    "last_name": "surname sn familyname",
    "email": "mail emailaddress primaryemail workemail",
    "role": "permissions roles userrole tenablerole rbacroles",
    "groups": "group usergroups tenablegroups",
    "mfa_required": "requiremfa",
    "two_factor.enabled": "twofactor",
    "two_factor.sms_enabled": "smsenabled",
    "two_factor.sms_phone": "smsphone",
}
# Exports carry these beside a better column for the same field. Any other pair is ambiguous.
SECOND_CHOICES = {
    "loginname": {"username"},
    "name": {"displayname", "fullname"},
    "sn": {"surname"},
    "emailaddress": {"mail"},
    "email": {"workemail", "primaryemail"},
    # Tenable shows the holder of a custom role as Basic, except in rbac_roles.
    "permissions": {"role", "rbacroles"},
    "roles": {"role", "permissions", "rbacroles"},
    "rbacroles": {"role"},
}
# Tenable's API gives the username under both spellings.
SPELLED_TWICE = {"user_name": "username"}
# Read only where no header above gives the field, and then the first of them that the file has.
FALLBACK_HEADERS = {
    "username": "benutzerprinzipalname signinname memberupn",
    "email": "primaryworkemail emailprimarywork emailwork workemailaddress businessemail companyemail employeeemail "
    "primaryemailaddress useremail memberemail primarysmtpaddress emailadresse geschäftlicheemail rootemail "
    "emails",
    "name": "namefullname nameformatted namedisplayname rootdisplayname rootfullname anzeigename membername cn",
    "first_name": "namegivenname rootfirstname vorname vornamebürgerlich",
    "last_name": "namefamilyname rootsurname nachname nachnamebürgerlich",
}
# What exports put before and after a header's own name.
HEADER_PREFIX = r"profile\.|user\.(?!name$)"
HEADER_SUFFIX = r"[(\[] ?(?:required|optional|read.only|y/n|yes/no|true/false|utc|[dmy]+[-/.][dmy]+[-/.][dmy]+) ?[)\]]"
# Columns of the directory's own groups, and columns in which a comma does not part several values.
MEMBER_OF_HEADERS = _set("memberof ismemberof transitivememberof")
GROUP_HEADERS = MEMBER_OF_HEADERS | _set("groups group usergroups groupslist groupnames memberofgroup")
SINGLE_HEADERS = _set("title jobtitle businesstitle name displayname fullname")
# Where a group's own entry lists its members, and what else it takes to tell who they are.
MEMBER_HEADERS = _set("member uniquemember memberuid")
MEMBERSHIP_HEADERS = MEMBER_HEADERS | MEMBER_OF_HEADERS | _set("uid objectsid primarygroupid")
# The best header comes first.
EMPLOYEE_ID_HEADERS = _list(
    "employeeid employeenumber employeeno empid employee workerid personnelnumber staffid staffnumber personalnummer "
    "associateid workernumber staffno empno personnelno personnelid personnumber payrollnumber payrollid "
    "workemployeeidincompany urnietfparamsscimschemasextensionenterprise20useremployeenumber"
)
MANAGER_HEADERS = _list(
    "manageremail managersemail managerworkemail manageremailaddress managermail manageruserprincipalname managerupn "
    "supervisoremail reportstoemail workreportstoemail linemanageremail managerdn manageremployeeid managerid "
    "supervisorid supervisoreid manager linemanager supervisor reportsto"
)
# Addresses that a person has, or once had, beside their own.
ALIAS_HEADER = re.compile(r"(?:aliases|emails(?:all)?|proxyaddresses|emailaddresses|mailalternateaddress)\d*")
# A directory's own bookkeeping, and what an address book holds. In its export, these are not worth a warning.
LDAP_HEADERS = _set("dn distinguishedname objectclass samaccountname")
HARMLESS_HEADER = re.compile(
    r"dn|cn|sn|uid|name|givenname|surname|initials|distinguishedname|canonicalname|samaccount(?:name|type)|sid|"
    r"object(?:class|category|guid|sid)|instancetype|(?:when|usn)?(?:created|changed)|modified|"
    r"(?:create|modify)timestamp|(?:creators|modifiers)name|entry(?:uuid|csn|dn)|structuralobjectclass|"
    r"hassubordinates|subschemasubentry|dscorepropagationdata|iscriticalsystemobject|showin.*|systemflags|admincount|"
    r"bad(?:pwd|logon|password).*|last(?:logo|badpassword).*|logon(?:count|hours)|lockouttime|passwordlastset|"
    r"pwd(?:lastset|changedtime)|codepage|countrycode|primarygroup(?:id)?|serviceprincipalname|ms(?:ds|exch|ts|rtc).*|"
    r"legacyexchangedn|mailnickname|usercertificate|(?:thumbnail|jpeg)photo|home(?:directory|drive|phone|mdb)|"
    r"(?:profile|script)path|[ug]idnumber|loginshell|gecos|shadow(?:lastchange|min|max|warning)|sambasid|ipauniqueid|"
    r"krb(?:principalname|canonicalname)|description|title|department|company|division|directreports|managedobjects|"
    r"physicaldeliveryofficename|office|street(?:address)?|postalcode|postofficebox|l|st|c|co|o|ou|mobile|pager|"
    r"ipphone|(?:facsimile)?telephonenumber|wwwhomepage|preferredlanguage|member|uniquemember|memberuid|grouptype"
)
# All the headers of any one of these show an export of Active Directory.
ACTIVE_DIRECTORY_SIGNS = (
    *_list("samaccountname primarygroupid distinguishedname objectcategory"),
    *("dn userprincipalname", "dn objectguid"),
)

# --- Who has left ---

# The kinds of column. A "switch" or a "status" holds a word, "reversed" is yes for someone who has left, "flags" is
# userAccountControl, and any "stamp" is that of a deletion. A "last day" counts to its end, and a "moment" is exact.
# A "lock" is OpenLDAP's time of locking, and "letters" are Samba's flags.
# These say whether the account is enabled, either way.
ENABLED_HEADERS = {
    **dict.fromkeys(_set("enabled accountenabled isenabled active isactive"), "switch"),
    **dict.fromkeys(_set("status accountstatus userstatus"), "switch"),
    **dict.fromkeys(_set("disabled isdisabled accountdisabled inactive suspended"), "reversed"),
    **dict.fromkeys(_set("blocksignin blockcredential"), "reversed"),
    "useraccountcontrol": "flags",
}
# These can end access, and never give it back.
LEAVING_HEADERS = {
    **dict.fromkeys(
        _set(
            "employmentstatus employeestatus workerstatus hrstatus staffstatus lifecycle lifecyclestatus "
            "lifecyclestate employmentstate userstate accountstate employmenthistorystatus activestatus "
            "currentlyactive workerisactive workerstatusactive internalstatus internallifecyclestatus rolestate "
            "positionstatus assignmentstatus signinstatus signinallowed inetuserstatus aktiv aktiviert "
            "beschäftigungsstatus mitarbeiterstatus"
        ),
        "status",
    ),
    **dict.fromkeys(
        _set(
            "archived isarchived issuspended terminated isterminated workeristerminated workerstatusterminated "
            "deleted isdeleted softdeleted deactivated isdeactivated deprovisioned offboarded leaver hasleft retired "
            "blocked signinblocked nsaccountlock logindisabled isrescinded deaktiviert gesperrt"
        ),
        "reversed",
    ),
    **dict.fromkeys(
        _set(
            "softdeletiontimestamp deleteddatetime deletiontimestamp "
            "deletiontime deletedat whensoftdeleted removedreason"
        ),
        "stamp",
    ),
    **dict.fromkeys(
        _set(
            "terminationdate dateoftermination termdate terminatedon terminatedat lastday lastworkingday "
            "lastdayofwork lastdayworked lastdayofemployment lastworkday leavingdate exitdate separationdate "
            "departuredate offboardingdate enddate employmentenddate endemploymentdate contractenddate contractend "
            "contractends employeeleavedatetime internalterminationdate workerstatusterminationdate "
            "expiry expirydate expirationdate expireson validuntil accessuntil "
            "termdt dateofleaving dateleft endofemployment datedesortie fechadebaja datumuitdienst "
            "austrittsdatum austritt letzterarbeitstag vertragsende"
        ),
        "last day",
    ),
    **dict.fromkeys(
        _set(
            "accountexpires accountexpirationdate accountexpiry accountexpirydate krbprincipalexpiration shadowexpire "
            "pwdendtime"
        ),
        "moment",
    ),
    "pwdaccountlockedtime": "lock",
    "sambaacctflags": "letters",
}
# Any other header of this form holds a "status" too.
STATUS_HEADER = (
    r"(?:empl?|employ(?:ee|ment)|worker|staff|hr|person(?:nel)?|payroll|current|user|account|login|lifecycle)*"
    r"status(?:code|name|text|desc|description|hr)?|"
    r"(?:employee|worker|account|user|login|signin)?(?:is|still|currently)?(?:active|employed|enabled)"
    r"(?:employee|worker|user|flag)?|currentemployee"
)
# Workday writes nothing for no. Where such a column has only Yes, an empty cell may mean that someone has left.
BLANK_FOR_NO_HEADERS = _set("activestatus currentlyactive workerisactive")
# These count days since 1970, and write -1 for never.
DAY_COUNT_HEADERS = _set("shadowexpire")
# A rehired person's record keeps the last day of their earlier employment.
HIRE_HEADERS = _set("hiredate startdate workstartdate employeehiredate employmentstartdate anstelldatum eintrittsdatum")
REHIRE_HEADERS = _set("rehiredate mostrecenthiredate latesthiredate")
# Such a person often has no address yet.
NOT_STARTED_WORDS = _set("onboarding preboarding prehire hired accepted init")
# True is at work, False has left, and None says nothing about whether the person should have access.
STATUS_WORDS: Mapping[str, bool | None] = {
    **dict.fromkeys(_set("active enabled activated employed current allowed aktiv aktiviert actif activo"), True),
    **dict.fromkeys(
        _set(
            "inactive disabled suspended deprovisioned deactivated archived deleted softdeleted blocked expired "
            "terminated termed left leaver former formeremployee exemployee alumni resigned retired deceased dismissed "
            "separated departed exited offboarded laidoff nolongeremployed notactive notemployed "
            "inaktiv deaktiviert gesperrt ausgeschieden ausgetreten ehemalig inactif inactivo"
        ),
        False,
    ),
    **dict.fromkeys(NOT_STARTED_WORDS),
    **dict.fromkeys(
        _set(
            # Passing states of an account.
            "staged provisioned pendinguseraction recovery passwordreset passwordexpired lockedout locked "
            "unactivated invited pending passwordpending awaitingpasswordreset securityquestionsrequired "
            # Away, and coming back.
            "leave onleave leaveofabsence loa "
            "parentalleave maternityleave paternityleave medicalleave sickleave paidleave unpaidleave sabbatical "
            "auszeit elternzeit "
            # BambooHR's employment status is the kind of contract, until it is Terminated.
            "fulltime parttime full part time contractor contract consultant freelance freelancer intern internship "
            "trainee apprentice temporary temp seasonal casual permanent regular fixedterm probation probationary "
            "employee salaried hourly exempt nonexempt volunteer vollzeit teilzeit"
        ),
        None,
    ),
}
# Someone on the way out. Only a last day in the same row tells whether they have gone.
NOTICE_WORDS = _set("notice onnotice noticeperiod gardenleave offboarding leaving pendingtermination gekündigt")
# What stands for "no date".
NEVER_WORDS = _set("never neverexpires none null na no false 0 notset noexpiry indefinite ongoing nie unbefristet")

# In a column that is not known, these are a reason to stop and ask: a word of leaving under a header like a status,
# any value under a header like a departure, and the plainest words under any header.
LIKE_A_STATUS = r"statu[st]|estado|stato$|state$|lifecycle|employ(?:ment|eetype)|stage$|phase$"
LIKE_A_DEPARTURE = (
    r"terminat|leaver|leaving|leavedate|^left|dateleft|^exit|offboard|separat(?:ion|ed)|depart(?:ure|ed)|resign|"
    r"retire(?:d|mentdate)|deactivat|deprovision|disabled(?!evice)|suspen[ds]|archived|archival|delet(?:ed|ion)|expir|"
    r"end(?:date|ofemployment|ofcontract)|lastday|finalday|^removed$|austritt|kündigung|"
    r"^valid(?:to|till|thr)|finishdate|enddt$|gültigbis|findecontra|dated[eé]d[eé]part|datedefin|einddatum"
)
PLAINLY_LEFT_WORDS = _set("terminated deprovisioned offboarded leaver formeremployee exemployee ausgeschieden")
# Headers that are about something other than the person's own employment or account.
ABOUT_SOMETHING_ELSE = (
    r"password|pwd|licen[cs]e|plans|marital|mfa|2sv|factor|strongauth|mailbox|archive(?:status|state|name|guid|quota)|"
    r"^ms(?:ts|exch|ds)|probation|trial|review|visa|permit|passport|certif|training|token|card|badge|benefit|insurance|"
    r"tax|manager|supervisor|reportsto|invit|^credentials|(?<!status)name$|eligib|periodsince|yearssince|"
    r"leave(?:start|end|type|balance)|absence|accidental|provisioningstatus|weekend|^senddate|ofduties|realestate"
)
# A directory fills these for everyone, so they are empty only if the export left them out. The second set is also
# found in rosters written by hand, and counts only beside one of the third.
ALWAYS_FILLED = _set("accountenabled useraccountcontrol blockcredential employmentstatus employeestatus workerstatus")
FILLED_BY_DIRECTORIES = _set("enabled status active")
DIRECTORY_HEADERS = _set("userprincipalname samaccountname distinguishedname primaryemail login")

# --- Rows that are not staff ---

GROUP, BUILT_IN = "group", "built-in account"
# Active Directory's own accounts. A person's name counts as one of these only in a row without a username.
BUILT_IN_NAMES = _set("administrator guest defaultaccount")
# A whole domain has dozens of other classes of object. A row with none of these and no username is nobody's.
PERSON_CLASSES = r"user|person|account"
_KINDS = "odatatype objectclass objecttype membertype recipienttypedetails metaresourcetype"
_ACCOUNT_NAMES = "samaccountname name cn dn distinguishedname userprincipalname username"
# The reason, the headers to look under, and the globs to find there. A distinguished name goes by its CN.
NOT_STAFF = (
    (GROUP, _KINDS, "group|*.group|groupOf*|posixGroup|*DistributionGroup|*SecurityGroup|GroupMailbox"),
    (GROUP, "type", "group"),
    (GROUP, "kind", "admin#directory#group"),
    (GROUP, "schemas", "*:Group"),
    ("guest", "usertype", "guest"),
    ("guest", "userprincipalname username upn", "*#EXT#@*"),
    ("service principal", _KINDS, "*servicePrincipal|service principal|*.application|*ManagedServiceAccount"),
    ("service principal", "type", "servicePrincipal|service principal"),
    ("service principal", "serviceprincipaltype", "*"),
    ("service principal", "serviceaccountclientid", "*"),
    ("device", _KINDS, "computer|device|*.device"),
    ("device", "samaccountname", "*$"),
    ("contact", _KINDS, "contact|*orgContact|MailContact|foreignSecurityPrincipal"),
    ("shared mailbox or room", _KINDS, "SharedMailbox|RoomMailbox|EquipmentMailbox|DiscoveryMailbox"),
    ("container", _KINDS, "organizationalUnit|organization|container|domain|domainDNS|dcObject|builtinDomain"),
    ("container", "dn distinguishedname", "OU=*|DC=*"),
    (BUILT_IN, _ACCOUNT_NAMES, "krbtgt|krbtgt_*|krbtgt@*|MSOL_????????????|HealthMailbox*|SystemMailbox{*"),
    (BUILT_IN, "samaccountname dn distinguishedname", "|".join(sorted(BUILT_IN_NAMES))),
    (BUILT_IN, "userprincipalname", "Sync_*_*@*.onmicrosoft.com"),
)

# --- Systems whose columns mean something else than they seem to ---


@dataclass(frozen=True)
class System:
    """A file is this system's if it has all the headers of one sign, and only these ``words`` under their headers."""

    signs: tuple[str, ...]
    words: Mapping[str, Mapping[str, bool | None]] = field(default_factory=dict)
    # Columns that look like Tenable's fields and are not.
    foreign: frozenset[str] = frozenset()
    # Its usernames are short names or missing, and people are known by their email.
    short_usernames: bool = False


SYSTEMS = {
    "JumpCloud": System(
        ("state", "accountlocked", "unixuid"),
        {"state": {"activated": True, "active": True, "staged": None, "suspended": False}},
        short_usernames=True,
    ),
    "OneLogin": System(
        ("status invalidloginattempts", "status activatedat", "status directoryid", "status state email"),
        {
            # Unactivated, active and suspended. The rest are a lock-out and the states of a password.
            "status": {"0": False, "1": True, "2": False, **dict.fromkeys("34578")},
            # Unapproved, approved, rejected and unlicensed.
            "state": {"0": None, "1": None, "2": False, "3": False},
        },
        short_usernames=True,
    ),
    "OneLogin's reports": System(
        ("status state",),
        {"state": {"unapproved": None, "approved": None, "rejected": False, "unlicensed": False}},
        short_usernames=True,
    ),
    "Google's group members": System(
        ("email role type status", "email role type kind", "email role type group"),
        {"role": dict.fromkeys(("member", "manager", "owner"))},
        foreign=_set("role group"),
    ),
    "GAM": System(("primaryemail groupscount", "primaryemail groups0"), foreign=_set("groups")),
}

# --- JSON ---

# Tenable's API and Ansible variables keep the people under the first key, and Microsoft Graph under the second.
LIST_KEYS = _set("users value")
# Keys whose dictionary holds the person's own attributes, in an entry that does not name the person itself.
WRAPPER_KEYS = _set("attributes additionalproperties node")
# Keys that hold nothing about the person.
NOISE_KEYS = _set("links assignedplans provisionedplans")
# A dictionary with `value`, and `label` or only these keys, is that value. Any other goes by its first label.
VALUE_KEYS = _set("value type universal_id humanReadable DisplayHint DateTime Count")
LABEL_KEYS = ("displayName", "display", "descriptor", "name", "label", "address", "value")
# Beside the list, or in a dictionary beside it, these show that it is one page of several.
MORE_KEYS = _set(
    "nextpagetoken nextlink odatanextlink next nextpage nexturl nextpageurl nexttoken nextcursor aftercursor after "
    "continuationtoken skiptoken hasmore hasnext hasnextpage truncated istruncated incompletesearch "
    "prev previous prevlink previouslink prevcursor previouscursor beforecursor haspreviouspage "
    # The answer to a delta query lists only those who changed.
    "odatadeltalink"
)
# Some systems give these on the last page too, so a total or a "has more: false" overrules them.
CURSOR_KEYS = _set("cursor pagetoken")
TOTAL_KEYS = _set("total totalresults totalcount totalelements totalrecords totalitems totalsize count odatacount")
ABOVE_ONE_KEYS = _set("totalpages pages pagecount lastpage page currentpage pagenumber startindex")
ABOVE_ZERO_KEYS = _set("offset skip")
# Beside the list, and not worth a warning.
ENVELOPE_KEYS = _set(
    "kind etag schemas itemsperpage success status meta metadata pagination paging links limit title fields "
    "odatacontext pagesize perpage"
)

# --- Damage ---

# What PowerShell and JavaScript write for a list or an object that they were not told to expand.
TYPE_NAME = r"(?:System|Microsoft)(?:\.[A-Z]\w+)+(?:`\d\[.*\]|\[\])?|\[object Object\]"
HIDDEN_PASSWORD = r"[*•●]{3,}"
