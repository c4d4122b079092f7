---
requires_ansible: ">=2.16.0"
action_groups:
  all:
    - tenable_audit_event_info
    - tenable_elevate
    - tenable_group
    - tenable_group_info
    - tenable_offboard
    - tenable_onboard
    - tenable_permission
    - tenable_permission_info
    - tenable_review
    - tenable_role
    - tenable_role_info
    - tenable_user
    - tenable_user_api_key
    - tenable_user_info
    - tenable_user_objects_info
    - tenable_user_password
    - tenable_users
    - tenable_verify
