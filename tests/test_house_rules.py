"""The rules that hold for the whole package. import-linter holds its layers."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import marcld

PACKAGE = Path(marcld.__file__).parent
MODULES = {
    file.relative_to(PACKAGE).as_posix(): ast.parse(file.read_text(encoding="utf-8")) for file in PACKAGE.rglob("*.py")
}
# Each has scratch tables of its own.
SQL_OUTSIDE_THE_STORE = {
    "catalog/validate/pieces.py",
    "records/spool.py",
    "resolvers/local/database.py",
    "resolvers/local/rdf.py",
}
# SPARQL has these words too, but never followed by a bare name.
SQL = re.compile(
    r"\bSELECT\b.*\bFROM [a-z]|\b(INSERT( OR \w+)? INTO|DELETE FROM|PRAGMA|DROP TABLE) |\bUPDATE \w+ SET\b"
    r"|\bCREATE (TEMP |VIRTUAL )?(TABLE|INDEX)\b",
    re.S,
)


def nodes(kind):
    return [(name, node) for name, tree in MODULES.items() for node in ast.walk(tree) if isinstance(node, kind)]


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for module, node in nodes(ast.ClassDef):
        homes[node.name.lstrip("_")].append(module)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_sql_stays_in_the_store():
    with_sql = {module for module, node in nodes(ast.Constant) if SQL.search(str(node.value))}
    with_sql |= {module for module, node in nodes(ast.Attribute) if node.attr in ("execute", "executemany", "among")}
    assert {module for module in with_sql if not module.startswith("store/")} == SQL_OUTSIDE_THE_STORE


def test_no_condition_is_multiplied():
    def is_condition(node):
        is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
        return is_negation or isinstance(node, ast.Compare) or re.match(r"bool\(|(\w+\.)*(is|has)_", ast.unparse(node))

    products = [(module, node) for module, node in nodes(ast.BinOp) if isinstance(node.op, ast.Mult)]
    faulty = [f"{module}:{node.lineno}" for module, node in products if any(map(is_condition, (node.left, node.right)))]
    assert faulty == []


def test_every_module_says_what_it_is_for():
    assert [module for module, tree in MODULES.items() if not ast.get_docstring(tree)] == []
