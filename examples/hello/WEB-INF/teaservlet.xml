<teaservlet>
  <template>
    <!-- Other templates call it; a visitor cannot. -->
    <private>layout</private>
  </template>

  <applications>
    <Menu>
      <class>org.teatrove.teaapps.apps.DefaultApplication</class>
      <init>
        <contextClass>./menu.ts#Menu</contextClass>
      </init>
    </Menu>
  </applications>
</teaservlet>
