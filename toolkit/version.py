"""The release number, and those of the programs whose interface the C follows."""

VERSION = "0.1.0"
FLEX_VERSION = "2.6.4"
BISON_VERSION = "3.8.2"
