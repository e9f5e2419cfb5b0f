"""The crosswalk from UNIMARC, UKRMARC and RUSMARC to MARC 21. Its rules are the tables in `data/`."""
