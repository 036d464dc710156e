- name: an_include_that_cannot_be_read
  files: { nav.inc: menu }
  page: |-
    <% template p() insertFile('/nav.inc')
  expect: { check: warning, says: files.include }
- name: an_include_of_a_computed_name
  files: { parts/a.inc: menu }
  page: |-
    <% template p(String s) readFile('/parts/' & trim(s) & '.inc', 'UTF-8')
  expect: { check: warning, says: 'Add `.inc`' }
- name: kept_includes_that_can_be_read
  files: { parts/nav.inc: menu }
  set: { files.include: parts/ }
  page: |-
    <% template p() n = 'nav' insertFile('/parts/nav.inc') insertFile('parts/' & n & '.inc') // insertFile('/x.jsp')
  expect: { check: none, body: menumenu }
- name: the_order_of_a_hash_map
  page: |-
    <% template p() m = createHashMap() put(m, 'b', 1) put(m, 'a', 2) foreach (k in keySet(m)) { k }
  expect: { check: warning, says: createLinkedHashMap, body: ba }
- name: kept_a_hash_map_that_is_only_looked_up
  page: |-
    <% template p() m = createHashMap() put(m, 'b', 1) m['b'] m = createLinkedHashMap() foreach (k in m) { k }
  expect: { check: none, body: '1' }
- name: the_text_of_a_caught_error
  page: |-
    <% template p() foreach (e in catchThrowables() { throwTemplateException('no') }) { 'failed: ' & e }
  expect: { check: warning, says: .message, body: 'failed: no' }
- name: an_error_of_an_application_has_the_class_that_it_names
  app: |-
    export class App { load(): string { throw Object.assign(new Error('gone'), { name: 'IOException' }); } }
  page: |-
    <% import java.io template p() foreach (e in catchThrowables() { load() }) { if (e isa IOException) { e.message } }
  expect: { check: none, body: gone }
- name: kept_a_sites_own_queue
  app: |-
    export class Queue { name = 'own'; }
    export class App { queue() { return new Queue(); } }
  page: |-
    <% template p() q = queue() as Queue q.name
  expect: { check: none, body: own }
- name: a_module_keeps_a_java_package
  files:
    WEB-INF/com.acme.shop.ts: |-
      export class Product { name = 'tea'; static sample() { return new Product(); } }
  set: { template.imports: ./WEB-INF/com.acme.shop.ts }
  page: |-
    <% import com.acme.shop template p() x = Product.sample() as com.acme.shop.Product x.name
  expect: { check: none, body: tea }
- name: the_parts_of_a_request_as_types
  page: |-
    <% import org.teatrove.teaservlet template p()
    r = getRequest() as HttpContext.Request
    v = r.parameters['x'] as HttpContext.ParameterValues
    first = v[0] as org.teatrove.teaservlet.HttpContext$Parameter
    h = r.headers as HttpContext.Headers
    host = h['host'] as HttpContext.Header
    c = r.cookies as HttpContext.Cookies
    a = r.attributes as HttpContext.Attributes
    s = r.session as HttpContext.Session
    first.asInteger + 1
  query: { x: '1' }
  expect: { body: '2' }
- name: kept_nested_blocks_and_constant_arrays
  page: |-
    <% template p() capture() { 'a' capture() { 'b' } 'c' }
    foreach (i in 1..2) { a = #('x') a[0] setArrayElement(a, 0, 'y') }
  expect: { body: abcxx }
- name: isa_with_a_class_that_is_not_told_apart
  page: |-
    <% template p() define Object keys = ##('a': 1).keySet() keys isa TreeSet
  expect: { check: warning, says: 'true for any `Set`', body: 'true' }
