---
minor_changes:
  - tenable_user_api_key - ``saved`` takes the record that a secrets store holds in place of ``dest``, and new keys come
    back as ``key_record``, hidden from the output with or without ``no_log``. ``examples/keys`` has playbooks for
    HashiCorp Vault and for an AWX credential.
breaking_changes:
  - tenable_user_api_key - a ``dest`` that is encrypted with ``ansible-vault`` is refused even with ``force``, which
    replaced the live keys and wrote plain text. Pass the file's content as ``saved``, and encrypt ``key_record``.
