properties:
<%= #fields =%>
  - name: <%= name =%>
    type: <%= type =%>
<%= /fields =%>
