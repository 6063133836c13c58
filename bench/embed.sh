#!/bin/sh
# Prints a file as a C string constant. Usage: embed.sh NAME FILE
set -eu
echo "const char $1[] = {"
od -An -v -tu1 "$2" | sed 's/[0-9][0-9]*/(char)&,/g'
echo "0};"
