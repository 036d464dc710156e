<teaservlet>
  <template>
    <strict>true</strict>
    <!-- Actions forward to the views. A visitor cannot request one. -->
    <private>views/**</private>
    <error.default>views.error</error.default>
    <imports>articles; model</imports>
    <locale>en_GB</locale>
    <timeZone>Europe/London</timeZone>
  </template>

  <server.compress>true</server.compress>

  <!-- Edges need no copy of this folder: its code travels in each release. -->
  <release.applications>true</release.applications>
  <files.include>articles/</files.include>

  <assets>
    <path>classpath:htmx.org/dist/htmx.min.js</path>
    <basePath>/vendor</basePath>
  </assets>

  <plugins>
    <Service>
      <class>./service.ts#Service</class>
      <init.url>${SERVICE_URL:http://127.0.0.1:8090}</init.url>
    </Service>
  </plugins>

  <applications>
    <Security>
      <class>./security.ts#Security</class>
      <required>true</required>
    </Security>
    <Addresses>
      <class>./addresses.ts#Addresses</class>
      <init.origin>${PUBLIC_ORIGIN:http://127.0.0.1:8080}</init.origin>
    </Addresses>
    <Pages><class>./pages.ts#Pages</class></Pages>
    <Live><class>./live.ts#Live</class></Live>
    <Comments><class>./comments.ts#Comments</class></Comments>
  </applications>
</teaservlet>
