"""A real Samba Active Directory and a real OpenLDAP, each on a loopback address of its own, behind TLS."""

from __future__ import annotations

import os
import random
import signal
import socket
import subprocess
import time
from contextlib import contextmanager

import ldap
import trustme
from ldap.dn import escape_dn_chars
from ldap.filter import escape_filter_chars

BASE = "DC=example,DC=com"
PASSWORD = "Test-Passw0rd-1"
# Debian keeps the servers out of an ordinary PATH.
PATH = f"{os.environ['PATH']}:/usr/sbin"


def run(*command):
    process = subprocess.run(command, env={**os.environ, "PATH": PATH}, capture_output=True, text=True, check=False)
    assert process.returncode == 0, process.stdout + process.stderr


def encoded(value):
    return [str(item).encode() for item in (value if isinstance(value, list) else [value])]


class Server:
    """People and groups go by short names, and `dn` knows where each is."""

    port = 636

    def __init__(self, folder):
        self.folder = folder
        # Samba's port is fixed, so the address is what keeps two servers apart.
        self.address = f"127.89.{random.randint(1, 254)}.{random.randint(1, 254)}"
        self.url = f"ldaps://{self.address}:{self.port}"
        self.dn = {}
        folder.mkdir()
        authority = trustme.CA(key_type=trustme.KeyType.RSA)
        certificate = authority.issue_cert(self.address, key_type=trustme.KeyType.RSA)
        authority.cert_pem.write_to_path(folder / "ca.pem")
        certificate.cert_chain_pems[0].write_to_path(folder / "cert.pem")
        certificate.private_key_pem.write_to_path(folder / "key.pem")
        (folder / "key.pem").chmod(0o600)

    @contextmanager
    def running(self):
        with socket.socket() as probe:
            # This fails if another server listens there, and none but our own may be written to.
            probe.bind((self.address, self.port))
        command = self.prepare()
        with (self.folder / "output").open("w") as output:
            process = subprocess.Popen(
                command,
                env={**os.environ, "PATH": PATH},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        try:
            self.connection = self._connect(process)
            self.pid = process.pid
            self.fill()
            yield self
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def _connect(self, process):
        deadline = time.monotonic() + 120
        while True:
            connection = ldap.initialize(self.url)
            connection.set_option(ldap.OPT_REFERRALS, 0)
            connection.set_option(ldap.OPT_X_TLS_CACERTFILE, str(self.folder / "ca.pem"))
            connection.set_option(ldap.OPT_X_TLS_NEWCTX, 0)
            try:
                connection.simple_bind_s(self.administrator, PASSWORD)
            except ldap.SERVER_DOWN:
                assert process.poll() is None, (self.folder / "output").read_text()
                assert time.monotonic() < deadline, (self.folder / "output").read_text()
                time.sleep(0.2)
            else:
                return connection

    def env(self):
        return {"LDAP_URL": self.url, "LDAP_USER": self.reader, "LDAPTLS_CACERT": str(self.folder / "ca.pem")}

    def fill(self):
        for unit in ("Staff", "Abroad", "Groups", "Clubs"):
            self.connection.add_s(f"OU={unit},{BASE}", [("objectClass", [b"organizationalUnit"])])

    def add(self, key, name, unit, **attributes):
        self.dn[key] = f"CN={escape_dn_chars(name)},OU={unit},{BASE}"
        self.connection.add_s(self.dn[key], [(name, encoded(value)) for name, value in attributes.items()])

    def change(self, key, operation=ldap.MOD_REPLACE, **attributes):
        self.connection.modify_s(self.dn[key], [(operation, name, encoded(v)) for name, v in attributes.items()])

    def join(self, member, group):
        self.change(group, ldap.MOD_ADD, member=self.dn[member])

    def leave(self, member, group):
        self.change(group, ldap.MOD_DELETE, member=self.dn[member])

    def move(self, key, name, unit):
        self.connection.rename_s(self.dn[key], f"CN={escape_dn_chars(name)}", f"OU={unit},{BASE}")
        self.dn[key] = f"CN={escape_dn_chars(name)},OU={unit},{BASE}"

    def delete(self, key):
        self.connection.delete_s(self.dn.pop(key))


class Samba(Server):
    administrator = "Administrator@example.com"
    reader = "svc-tenable@example.com"

    def prepare(self):
        folder = self.folder
        (folder / "empty.conf").touch()
        options = {
            "interfaces": f"{self.address}/8",
            "bind interfaces only": "yes",
            "server services": "ldap",
            "log file": folder / "log",
            **{name: folder / name.split()[0] for name in ("pid directory", "ncalrpc dir")},
            **{f"tls {name}file": folder / f"{name}.pem" for name in ("ca", "cert", "key")},
            # A container's file system may refuse extended attributes.
            "vfs objects": "dfs_samba4 acl_xattr xattr_tdb",
        }
        run(
            *("samba-tool", "domain", "provision", "-s", folder / "empty.conf", f"--targetdir={folder}"),
            *("--realm=EXAMPLE.COM", "--domain=EXAMPLE", "--host-name=dc1", "--server-role=dc", "--dns-backend=NONE"),
            *(f"--host-ip={self.address}", f"--adminpass={PASSWORD}"),
            *(f"--option={name}={value}" for name, value in options.items()),
        )
        return ["samba", "-s", folder / "etc" / "smb.conf", "--foreground", "--no-process-group", "--model=single"]

    def fill(self):
        super().fill()
        self.add_person("svc-tenable", "Tenable sync")
        password = f'"{PASSWORD}"'.encode("utf-16-le")
        self.connection.modify_s(self.dn["svc-tenable"], [(ldap.MOD_REPLACE, "unicodePwd", [password])])

    def add_person(self, key, name):
        names = {"sAMAccountName": key, "userPrincipalName": f"{key}@example.com", "displayName": name}
        # 544 is an enabled account that needs no password.
        self.add(key, name, "Staff", objectClass="user", userAccountControl=544, employeeID=len(self.dn), **names)

    def add_group(self, key, name, unit="Groups"):
        self.add(key, name, unit, objectClass="group", sAMAccountName=key)

    def set_address(self, key, address):
        self.change(key, userPrincipalName=address, proxyAddresses=[f"SMTP:{address}", f"smtp:{key}@example.com"])

    def disable(self, key):
        self.change(key, userAccountControl=546)

    def expire(self, key):
        self.change(key, accountExpires=132223104000000000)

    def lock_out(self, key):
        """Only failed sign-ins set lockoutTime, and the recipes do not ask for it."""

    def settle_in(self, key, group):
        """Make it the primary group, which takes it out of memberOf."""
        self.join(key, group)
        sid = self.connection.search_s(self.dn[group], ldap.SCOPE_BASE, attrlist=["objectSid"])[0][1]["objectSid"][0]
        self.change(key, primaryGroupID=int.from_bytes(sid[-4:], "little"))


class OpenLdap(Server):
    port = 16360
    administrator = f"cn=admin,{BASE}"
    reader = f"cn=reader,{BASE}"
    limited_reader = f"cn=limited,{BASE}"

    def prepare(self):
        folder = self.folder
        lines = [
            *(f"include /etc/ldap/schema/{name}.schema" for name in ("core", "cosine", "inetorgperson")),
            "modulepath /usr/lib/ldap",
            *(f"moduleload {name}" for name in ("back_mdb", "ppolicy")),
            f"TLSCertificateFile {folder}/cert.pem",
            f"TLSCertificateKeyFile {folder}/key.pem",
            "database mdb",
            f"suffix {BASE}",
            f"directory {folder}",
            f"rootdn {self.administrator}",
            f"rootpw {PASSWORD}",
            f'limits dn.exact="{self.limited_reader}" size=4',
            "overlay ppolicy",
        ]
        (folder / "slapd.conf").write_text("\n".join(lines) + "\n")
        return ["slapd", "-d", "0", "-f", folder / "slapd.conf", "-h", self.url]

    def fill(self):
        self.connection.add_s(BASE, [("objectClass", [b"dcObject", b"organization"]), ("o", [b"Example"])])
        super().fill()
        for dn in (self.reader, self.limited_reader):
            classes = [b"organizationalRole", b"simpleSecurityObject"]
            self.connection.add_s(dn, [("objectClass", classes), ("userPassword", encoded(PASSWORD))])

    def add_person(self, key, name):
        mail = f"{key}@example.com"
        self.add(key, name, "Staff", objectClass="inetOrgPerson", sn=key, mail=mail, employeeNumber=len(self.dn))

    def add_group(self, key, name, unit="Groups"):
        # A groupOfNames may not be empty.
        self.add(key, name, unit, objectClass="groupOfNames", member=self.administrator)

    def move(self, key, name, unit):
        """OpenLDAP leaves the old name in the groups, where its refint overlay would mend it some time later."""
        old = self.dn[key]
        super().move(key, name, unit)
        for dn, _entry in self.connection.search_s(BASE, ldap.SCOPE_SUBTREE, f"(member={escape_filter_chars(old)})"):
            changes = [(ldap.MOD_DELETE, "member", encoded(old)), (ldap.MOD_ADD, "member", encoded(self.dn[key]))]
            self.connection.modify_s(dn, changes)

    def set_address(self, key, address):
        self.change(key, mail=address)

    def disable(self, key):
        self.change(key, pwdAccountLockedTime="000001010000Z")

    def expire(self, key):
        self.change(key, pwdEndTime="20200101000000Z")

    def lock_out(self, key):
        self.change(key, pwdAccountLockedTime="20200101000000Z")

    settle_in = Server.join
