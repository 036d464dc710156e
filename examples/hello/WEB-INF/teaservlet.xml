<teaservlet>
  <template>
    <!-- Makes every doubtful use of a type an error, and prints null as nothing. -->
    <strict>true</strict>
    <!-- Other templates call it; a visitor cannot. -->
    <private>layout</private>
  </template>

  <server>
    <etag>true</etag>
    <compress>true</compress>
  </server>

  <applications>
    <Menu><class>./menu.ts#Menu</class></Menu>
  </applications>
</teaservlet>
