---
# ansible-playbook accessops.tenable.onboard -e @new-hires.yml
tenable_onboard_groups: [SOC Analysts]
tenable_onboard_mfa_required: true
tenable_onboard_users:
  - username: ada.novak@example.com
    name: Ada Novak
  - username: bruno.costa@example.com
    name: Bruno Costa
    role: scan_operator
    groups: [Vulnerability Team]
  # Single sign-on only, so she gets no password.
  - username: mei.chen@example.com
    name: Mei Chen
    password_permitted: false
    saml_permitted: true
