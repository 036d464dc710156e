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
- name: kept_redirect_data_that_an_application_encoded
  page: &redirect |-
    <% template p(String s) sendRedirect('/login?next=' & s)
  query: { s: '%2Fcart%3Fa%3D1+2' }
  expect: { status: 302, link: { in: location, query: { next: '/cart?a=1 2' } } }
- name: redirect_data_is_always_text_when_strict
  page: *redirect
  set: { template.strict: true }
  query: { s: '%2Fcart' }
  expect: { status: 302, link: { in: location, query: { next: '%2Fcart' } } }
- name: redirect_data_with_a_delimiter_is_not_taken_for_encoded
  page: *redirect
  query: { s: '%20&id=9' }
  expect: { status: 302, link: { in: location, query: { next: '%20&id=9' } } }
