from __future__ import annotations

import pytest

ADA = "ada@example.com"


@pytest.mark.parametrize(
    ("content", "person", "unused"),
    [
        pytest.param(
            "userPrincipalName,displayName,surname,mail,givenName,userType,state,accountEnabled\n"
            f"{ADA},Ada L,Lovelace,al@example.com,Ada,Member,WA,True",
            {"name": "Ada L", "email": "al@example.com", "enabled": True},
            "'surname', 'givenName', 'userType', 'state'",
            id="entra",
        ),
        pytest.param(
            "version:v1.0\nName [displayName] Required,User name [userPrincipalName] Required,"
            "Initial password [passwordProfile] Required,Block sign in (Yes/No) [accountEnabled] Required\n"
            f"Ada L,{ADA},x,Yes",
            {"name": "Ada L", "enabled": False},
            "'Initial password [passwordProfile] Required'",
            id="entra bulk template",
        ),
        pytest.param(
            f"login,firstName,lastName,email,status,mobilePhone\n{ADA},Ada,Lovelace,al@example.com,DEPROVISIONED,1",
            {"name": "Ada Lovelace", "email": "al@example.com", "enabled": False},
            "'mobilePhone'",
            id="okta",
        ),
        pytest.param(
            "Name,SamAccountName,UserPrincipalName,EmailAddress,mail,Enabled,userAccountControl,State,MemberOf\n"
            f'Ada L,ada,{ADA},al@example.com,al@example.com,False,514,OR,"CN=Staff,DC=example,DC=com"',
            {"name": "Ada L", "email": "al@example.com", "enabled": False},
            "'EmailAddress', 'State', 'MemberOf'",
            id="active directory",
        ),
        pytest.param(
            f"Name,sAMAccountName,mail,userAccountControl,info\nAda L,ada,{ADA},66048,x",
            {"name": "Ada L", "enabled": True},
            "'info'",
            id="active directory without principal names",
        ),
        pytest.param(
            f"Name,Full Name,Last Login,Role\n{ADA},Ada L,Never,Scan Manager",
            {"name": "Ada L", "role": "Scan Manager"},
            "'Last Login'",
            id="tenable",
        ),
        pytest.param(
            f"Name,Full Name,Email,\n{ADA},Ada L,al@example.com,note",
            {"name": "Ada L", "email": "al@example.com"},
            "column 4 (no header)",
            id="tenable with email",
        ),
        pytest.param(f"Name,Full Name,Email\nAda,Ada L,{ADA}", {"name": "Ada L"}, "'Name'", id="short and full name"),
        pytest.param(f"E-mail Address,First Name\n{ADA},Ada", {}, "'First Name'", id="email and half a name"),
    ],
)
def test_exports(read, content, person, unused):
    roster = read(content)
    assert roster.people == [{"username": ADA, **person}]
    (warning,) = roster.warnings
    assert f"not used: {unused}. " in warning


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        *[("enabled", word, {"enabled": True}) for word in ("Yes", "TRUE", "1", "1.0", "Active", "WAHR")],
        *[("enabled", word, {"enabled": False}) for word in ("no", "False", "0", "disabled", "SUSPENDED")],
        *[("status", word, {}) for word in ("", "LOCKED_OUT", "Password expired", "STAGED")],
        ("Disabled", "yes", {"enabled": False}),
        ("Disabled", "no", {"enabled": True}),
        ("Disabled", "disabled", {"enabled": False}),
        *[("role", number, {"role": "32"}) for number in ("32", "32.0", "32,00", "3.20E+01", "\uff13\uff12")],
        ("role", "0.0", {"role": "0"}),
        ("role", "32.5", {"role": "32.5"}),
        ("groups", "A; b |a;", {"groups": ["A", "b"]}),
        ("groups", "Sales, EMEA; Auditors", {"groups": ["Sales, EMEA", "Auditors"]}),
        ("groups", r"CN=Sales\, EMEA,DC=example;CN=SOC,DC=example", {"groups": ["Sales, EMEA", "SOC"]}),
        ("groups", "CN=SOC,OU=Groups,DC=example", {"groups": ["SOC"]}),
        ("groups", " ; ", {}),
        ("name", "{{ x }}", {"name": "{{ x }}"}),
        ("name", "Ada\nLovelace", {"name": "Ada Lovelace"}),
        ("password", "32.0", {"password": "32.0"}),
        ("Update Password", "On Create", {"update_password": "on_create"}),
        ("SAML permitted", "y", {"saml_permitted": True}),
        ("two_factor.sms_enabled", "no", {"two_factor": {"sms_enabled": False}}),
        ("SMS phone", "'+15550100", {"two_factor": {"sms_phone": "+15550100"}}),
        ("waive", "no_successor, unreadable", {"waive": ["no_successor", "unreadable"]}),
    ],
)
def test_cells(read, header, cell, expected):
    assert read(f'username,{header}\n{ADA},"{cell}"\n').people == [{"username": ADA, **expected}]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"username,role,Role\n{ADA},16,32", "line 1, column 3: 'role' and 'Role' both give role. Rename"),
        (f"username,login\n{ADA},{ADA}", "line 1, column 2: 'username' and 'login' both give username. Choose"),
        (f"username,state\n{ADA},Absent", "line 2, column 2: this says absent"),
        (f"username,State\n{ADA},disabled", "set columns: {enabled: State}"),
        (f"username,email\n,{ADA}\nb@example.com,", "line 2, column 1: there is data here but no username"),
        (f"username,api_permitted\n{ADA},suspended", "line 2, column 2 (api_permitted): 'suspended' is not a yes"),
        ("Name,Role\nAda L,basic", "found no header"),
    ],
)
def test_ambiguous_columns_are_refused(refusal, content, expected):
    assert expected in refusal(content)


@pytest.mark.parametrize(
    "columns",
    [
        {"username": "Login ID", "groups": "Teams"},
        {"Username": " login_id", "groups": "TEAMS", "role": "", "name": None},
        {"Login ID": "username", "Teams": "groups"},
        '{"username": "Login ID", "groups": "Teams"}',
        "username: Login ID\ngroups: Teams",
    ],
)
def test_columns_in_each_form(read, columns):
    roster = read(f"Staff\nLogin ID;Teams;Group\n{ADA};SOC;Finance\n", columns=columns)
    assert roster.people == [{"username": ADA, "groups": ["SOC"]}]


@pytest.mark.parametrize("columns", [None, "", " ", {}])
def test_empty_columns_are_not_given(read, columns):
    assert read(f"email\n{ADA}", columns=columns).people == [{"username": ADA}]


@pytest.mark.parametrize(
    ("content", "columns", "expected"),
    [
        (f"username,state\n{ADA},Absent", {"state": "state"}, {"state": "absent"}),
        (f"username,state,role\n{ADA},absent,Nurse", {"state": False, "role": False}, {}),
        (f"upn,mail\nother@example.com,{ADA}", {"username": "mail"}, {}),
        (f"mail\n{ADA}", {"username": "mail", "email": "mail"}, {"email": ADA}),
        (f"Name,Role\n{ADA},16", {"Name": "username"}, {"role": "16"}),
        (f"email,A,B,name\n{ADA},Ada,L,x", {"first_name": "A", "last_name": "B"}, {"name": "Ada L"}),
        (f"email,Disabled,status\n{ADA},yes,x", {"enabled": "Disabled"}, {"enabled": False}),
        (f"\u5e10\u53f7,\u59d3\u540d\n{ADA},Ada", {"username": "\u5e10\u53f7"}, {}),
    ],
)
def test_columns_override_the_headers(read, content, columns, expected):
    assert read(content, columns=columns).people == [{"username": ADA, **expected}]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"role": "Level"}, "'columns' names 'Level', but the file has only 'Username', 'Email', 'State', 'PIN'"),
        ({"usrname": "Login ID"}, "'columns' names no field in 'usrname'"),
        ({"Email": "username"}, "the file has both"),
        ({"username": "Email", "PIN": "username"}, "two headers for username"),
        ({"state": "State"}, "'WA' is not present or absent"),
        ({"password": "PIN", "name": "PIN"}, "the password's column to another field"),
        ({"username": ["Email"]}, "needs one header"),
        (["username"], "must map fields to headers"),
        ("{username", "must map fields to headers"),
    ],
)
def test_wrong_columns_are_refused(refusal, columns, expected):
    assert expected in refusal(f"Username,Email,State,PIN\n{ADA},{ADA},WA,1", columns=columns)


def test_any_one_of_two_columns_disables(read):
    assert read(f"username,enabled,status\n{ADA},yes,suspended").people == [{"username": ADA, "enabled": False}]


def test_a_misspelt_username_header_is_named(refusal):
    assert "'columns' names 'Logn ID'" in refusal(f"Login ID\n{ADA}", columns={"username": "Logn ID"})


def test_a_mapped_password_column_is_not_quoted(refusal):
    assert "S3cret" not in refusal(f"username,PIN,enabled\n{ADA},,S3cret", columns={"password": "PIN"})
