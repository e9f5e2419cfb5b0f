"""Limits on input, all far above real use. docs/reference/input.md lists them."""

MEGABYTE = 1 << 20

# ISO 2709 allows 99,999 bytes. The same record in MARCXML, with thousands of items, stays below this.
RECORD_BYTES = 8 * MEGABYTE
FIELD_CHARACTERS = 500_000
FIELDS_IN_RECORD = 50_000
# Unicode normalisation takes time that grows with the square of the accents on one letter.
MARKS_IN_A_ROW = 10_000
# Further repairs are still made, but not reported.
FAULTS_IN_RECORD = 100
# Elements inside a record. This is libxml2's own limit.
XML_NESTING = 256
# MARCXML shrinks about 30 times. Small archives may expand as they like.
ARCHIVE_EXPANSION = 200
FREE_EXPANSION_BYTES = 64 * MEGABYTE
ARCHIVE_NESTING = 3
# Configuration files and queries; spreadsheets and reports that are read back.
TYPED_FILE_BYTES = 4 * MEGABYTE
REPORT_BYTES = 1024 * MEGABYTE
# Excel's own limits; and the columns that are read of a sheet.
SHEET_ROWS = 1_048_576
CELL_CHARACTERS = 32_767
SHEET_COLUMNS = 256
REQUEST_BYTES = 1 * MEGABYTE
# The time to read a dotted key grows with the square of its parts.
TOML_KEY_PARTS = 1000
