"""The exported API as lines of text, and the command that records additions to it.

Usage: api.py BUILD
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from pycparser import c_ast, c_generator, c_parser

ROOT = Path(__file__).resolve().parents[2]
RECORD = Path(__file__).with_name("api.txt")
HEADING = (
    "# The API that fugax has released, with layouts for 64-bit Linux. No line may go or change.\n"
    "# tools/record-api adds what is new.\n"
)
COMPILER = os.environ.get("CC", "cc").split()
NOT_CONSTANTS = re.compile(r"FUGAX_(API|VERSION_\w+|\w+_H)")


def run(*command, text_in=None):
    return subprocess.run(
        [*map(str, command)], input=text_in, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def preprocess(include, *flags):
    """The headers without the system's, whose few types the parser is told of instead."""
    with tempfile.TemporaryDirectory() as empty:
        for name in ("stddef.h", "stdint.h"):
            Path(empty, name).touch()
        source = "typedef int size_t, uint8_t;\n#include <fugax/fugax.h>\n"
        options = ["-E", "-P", "-nostdinc", "-U__GNUC__", f"-I{include}", f"-I{empty}", *flags]
        return run(*COMPILER, *options, "-xc", "-", text_in=source)


def declared(node):
    return c_generator.CGenerator().visit(node)


def signature(function):
    """A function's declaration without its parameters' names, which no caller depends on."""
    for parameter in function.type.args.params:
        innermost = parameter
        while not isinstance(innermost, c_ast.TypeDecl):
            innermost = innermost.type
        innermost.declname = None
    return declared(function)


def printing(line, *values):
    return f'printf("{line}\\n"{"".join(f", {value}" for value in values)});'


def struct_statements(name, fields):
    for field in fields:
        offset = f"offsetof({name}, {field.name})"
        yield printing(f"field {name}: {declared(field)} at %zu", offset)
    if fields[0].name != "size":  # those that start with their size may grow
        yield printing(f"struct {name}: %zu bytes", f"sizeof({name})")


def statements(include):
    """C statements that print a line for everything that the headers declare."""
    for node in c_parser.CParser().parse(preprocess(include)).ext:
        node = getattr(node, "decl", node)
        if isinstance(node.type, c_ast.FuncDecl):
            yield printing(f"function {signature(node)}")
        elif node.name.startswith("fugax_"):
            kind = node.type.type
            if isinstance(kind, c_ast.Enum):
                for value in kind.values.enumerators:
                    yield printing(f"enum {node.name}: {value.name} = %d", value.name)
            elif isinstance(kind, c_ast.Struct) and kind.decls:
                yield from struct_statements(node.name, kind.decls)
            else:
                yield printing(declared(node))
    for name in sorted(re.findall(r"^#define (FUGAX_\w+)", preprocess(include, "-dM"), re.M)):
        if not NOT_CONSTANTS.fullmatch(name):
            yield printing(f"constant {name} = %.15g", f"(double){name}")


def current(include, library_directory):
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "declarations.h").write_text("\n".join(statements(include)))
        program = Path(scratch, "print_api")
        source = Path(__file__).with_name("print_api.c")
        linking = [f"-L{library_directory}", f"-Wl,-rpath,{library_directory}", "-lfugax"]
        run(*COMPILER, f"-I{include}", f"-I{scratch}", source, "-o", program, *linking)
        return run(program).splitlines()


def recorded():
    return [line for line in RECORD.read_text().splitlines() if not line.startswith("#")]


def missing_from(lines, others):
    return sorted(set(others) - set(lines))


def main():
    lines = current(ROOT / "include", Path(sys.argv[1], "src").resolve())
    before = recorded() if RECORD.exists() else []
    if broken := missing_from(lines, before):
        sys.exit("\n  ".join(["Nothing recorded, since this was removed or changed:", *broken]))
    RECORD.write_text(HEADING + "".join(f"{line}\n" for line in lines))
    print(f"Added {len(missing_from(before, lines))} lines to {RECORD.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
