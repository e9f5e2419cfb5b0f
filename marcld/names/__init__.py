"""The one parser and the one comparison of names. A comparison gives a typed result, and each caller its threshold."""
