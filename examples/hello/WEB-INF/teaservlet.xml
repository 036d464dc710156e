<teaservlet>
  <template>
    <!-- Other templates call it; a visitor cannot. -->
    <private>layout</private>
  </template>

  <applications>
    <Menu><class>./menu.ts#Menu</class></Menu>
  </applications>
</teaservlet>
