"""Reads a JSON list of files on standard input, and prints every value of each as its own language reads it."""
import base64
import configparser
import json
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import yaml

try:
    import tomllib
except ImportError:
    import tomli as tomllib


def flatten(value, path, into):
    if isinstance(value, type):
        value = vars(value)
    if hasattr(value, "items"):
        members = [(name, member) for name, member in value.items() if not str(name).startswith("__")]
    elif isinstance(value, (list, tuple)):
        members = enumerate(value)
    else:
        if isinstance(value, bytes):
            value = value.decode()
        if value is None or isinstance(value, str):
            into[path] = value or ""
        elif isinstance(value, (int, float)):
            into[path] = f"the number {value}"
        return into
    for name, member in members:
        flatten(member, f"{path}.{name}", into)
    return into


def python(content):
    names = {}
    exec(content, names)
    return names


def ini(content):
    parser = configparser.ConfigParser()
    parser.optionxform = str
    parser.read_string(content.decode())
    return parser


def element(e):
    name = e.get("key") or e.get("name") or e.tag
    return {name: {"text": e.text, "tail": e.tail, "attributes": e.attrib, "children": [element(child) for child in e]}}


def shell(program):
    # The samples start their bots with node, which here prints what it was given.
    def read(content):
        script = b'set -a; node() { echo "ARGUMENTS=$*"; env | sed "s/^/node./"; }\n' + content + b"\nenv"
        output = subprocess.run([shutil.which(program), "-e"], input=script, env={"PATH": "/usr/bin:/bin"}, capture_output=True, check=True)
        return dict(line.split("=", 1) for line in output.stdout.decode().splitlines() if "=" in line)
    return read


readers = {
    "py": python,
    "ini": ini,
    "toml": lambda content: tomllib.loads(content.decode()),
    "yaml": lambda content: list(yaml.safe_load_all(content)),
    "xml": lambda content: element(ElementTree.fromstring(content)),
    "env": shell("sh"),
    "sh": shell("sh"),
    "bash": shell("bash"),
}


def judge(file):
    try:
        return {"values": flatten(readers[file["kind"]](base64.b64decode(file["content"])), "", {})}
    except Exception as error:
        return {"error": repr(error)}


json.dump([judge(file) for file in json.load(sys.stdin)], sys.stdout)
