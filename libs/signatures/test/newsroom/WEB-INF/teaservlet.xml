<teaservlet>
  <template><imports>./schemas.ts; ./tables.ts; ./queries.ts; newsroom</imports></template>
  <applications>
    <Newsroom><class>./newsroom.ts#Newsroom</class></Newsroom>
  </applications>
</teaservlet>
