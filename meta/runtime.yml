---
requires_ansible: ">=2.16.0"
action_groups:
  all:
    - tenable_api_allow_list
    - tenable_api_allow_list_info
    - tenable_apply
    - tenable_audit_event_info
    - tenable_certify
    - tenable_contain
    - tenable_elevate
    - tenable_expire
    - tenable_export
    - tenable_group
    - tenable_group_info
    - tenable_offboard
    - tenable_onboard
    - tenable_permission
    - tenable_permission_info
    - tenable_review
    - tenable_role
    - tenable_role_info
    - tenable_tag
    - tenable_tag_info
    - tenable_user
    - tenable_user_api_key
    - tenable_user_info
    - tenable_user_objects
    - tenable_user_objects_info
    - tenable_user_password
    - tenable_users
    - tenable_verify
# The modules share one action, which reads the connection variables and runs them in the worker.
plugin_routing:
  modules:
    tenable_api_allow_list: {action_plugin: accessops.tenable.tenable_user}
    tenable_api_allow_list_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_audit_event_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_contain: {action_plugin: accessops.tenable.tenable_user}
    tenable_elevate: {action_plugin: accessops.tenable.tenable_user}
    tenable_expire: {action_plugin: accessops.tenable.tenable_user}
    tenable_export: {action_plugin: accessops.tenable.tenable_user}
    tenable_group: {action_plugin: accessops.tenable.tenable_user}
    tenable_group_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_offboard: {action_plugin: accessops.tenable.tenable_user}
    tenable_onboard: {action_plugin: accessops.tenable.tenable_user}
    tenable_permission: {action_plugin: accessops.tenable.tenable_user}
    tenable_permission_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_role: {action_plugin: accessops.tenable.tenable_user}
    tenable_role_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_tag: {action_plugin: accessops.tenable.tenable_user}
    tenable_tag_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_user_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_user_objects: {action_plugin: accessops.tenable.tenable_user}
    tenable_user_objects_info: {action_plugin: accessops.tenable.tenable_user}
    tenable_user_password: {action_plugin: accessops.tenable.tenable_user}
    tenable_users: {action_plugin: accessops.tenable.tenable_user}
    tenable_verify: {action_plugin: accessops.tenable.tenable_user}
