"""A real OpenLDAP with one person in it."""

import base64
import subprocess

import trustme

from tests.support import needs
from tests.support.waiting import eventually, free_port, is_listening

BIND_AS = "cn={login},o=fikcja"
DOMAIN_PASSWORD = "Hasło (domeny)* \\1"

_CONFIG = """include /etc/ldap/schema/core.schema
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn
TLSCertificateFile {folder}/server.pem
TLSCertificateKeyFile {folder}/server.key
database mdb
suffix o=fikcja
directory {folder}
"""
_PEOPLE = f"""dn: o=fikcja
objectClass: organization

dn: cn=anna,o=fikcja
objectClass: person
sn: Fikcyjna
userPassword:: {base64.b64encode(DOMAIN_PASSWORD.encode()).decode()}
"""


class Slapd:
    def __init__(self, folder):
        slapd, authority = needs.program("slapd", "slapd"), trustme.CA()
        self.ca_file, config = folder / "ca.pem", folder / "slapd.conf"
        authority.cert_pem.write_to_path(self.ca_file)
        certificate = authority.issue_cert("127.0.0.1")
        certificate.cert_chain_pems[0].write_to_path(folder / "server.pem")
        certificate.private_key_pem.write_to_path(folder / "server.key")
        config.write_text(_CONFIG.format(folder=folder))
        subprocess.run([slapd, "-T", "add", "-f", config], input=_PEOPLE.encode(), check=True)
        ports = {scheme: free_port() for scheme in ("ldap", "ldaps")}
        self.urls = {scheme: f"{scheme}://127.0.0.1:{port}" for scheme, port in ports.items()}
        listeners = " ".join(self.urls.values())
        self._process = subprocess.Popen([slapd, "-d", "0", "-f", config, "-h", listeners])
        eventually(lambda: all(map(is_listening, ports.values())))

    def stop(self):
        self._process.kill()
        self._process.wait()
