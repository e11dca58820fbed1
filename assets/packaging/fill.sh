#!/bin/sh
# Prints a template from this folder with the name, id and version that make read from FyneApp.toml.
sed -e "s/@NAME@/$NAME/g" -e "s/@ID@/$ID/g" -e "s/@VERSION@/$VERSION/g" -e "s/@NUMBERS@/$(echo "$VERSION" | tr . ,),0/g" "$(dirname "$0")/$1"
