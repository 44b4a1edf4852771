en:
  shelf:
    count:
      zero: The shelf is empty.
      one: One book is on the shelf.
      other: "%{count} books are on the shelf."
