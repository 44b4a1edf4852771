properties:
  - name: title
  - name: pages
    type: integer
  - name: series
  - name: part
    type: integer
