- name: null_prints_nothing
  page: |-
    <% template p(String s) '[' s ']' ('a' & s)
  set: { template.strict: true }
  expect: { check: none, body: '[]a' }
- name: a_null_format_still_applies
  page: |-
    <% template p(String s) nullFormat('-') s nullFormat(null) s '.'
  set: { template.strict: true }
  expect: { body: '-.' }
- name: a_finding_is_an_error
  page: |-
    <% template p(String s) replace(s, '\n', '<br>')
  set: { template.strict: true }
  expect: { check: error, says: escaped-markup }
- name: other_warnings_stay_warnings
  page: |-
    <% template p(String s, int n) s <=> n
  set: { template.strict: true }
  expect: { check: warning, says: ordered-as-text }
