"""Every string that the user sees must reach the translator whole."""

import ast
import re

import pytest
from translations import MARKERS, ROOT, extract, source_files

SHOWS_TEXT = re.compile(
    r"set(\w*Text|\w*Title|\w*Tip|\w*Labels?|WhatsThis|Accessible\w+|Prefix|Suffix|NameFilter)"
    r"|add(Action|Menu|Tab|Items?|Row|ToolBar|Button|Section)|insert(Tab|Item|Row)|showMessage"
    r"|showText|information|question|critical|about|get(Open|Save)FileNames?|InputError|Notice"
    r"|Q(Label|Action|Menu|GroupBox|CheckBox|\w+Button|DockWidget|ToolBar|\w+WidgetItem)"
)
MARKUP = re.compile(r"<[^>]*>?|^[^<]*>|&\w+;|\*?\.\w+|APAA Workbench")


def name_of(call):
    return getattr(call.func, "attr", None) or getattr(call.func, "id", "")


def is_literal(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def is_looked_up(node):
    """A name, attribute, item or call may hold a message that N_ marked elsewhere."""
    if isinstance(node, ast.IfExp):
        return is_looked_up(node.body) and is_looked_up(node.orelse)
    if isinstance(node, ast.Call):
        return name_of(node) not in ("format", "join")
    return isinstance(node, ast.Name | ast.Attribute | ast.Subscript)


def bare_text(node):
    """The literal text that an expression shows without translating it."""
    if is_literal(node):
        return node.value
    if isinstance(node, ast.Call):
        return bare_text(node.func.value) if name_of(node) == "format" else ""
    if isinstance(node, ast.IfExp):
        return bare_text(node.body) + " " + bare_text(node.orelse)
    if isinstance(node, ast.JoinedStr | ast.BinOp | ast.BoolOp | ast.List | ast.Tuple):
        return "".join(map(bare_text, ast.iter_child_nodes(node)))
    return ""


def faults(source, *, shown=True):
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        name = name_of(call)
        for message in call.args[: MARKERS.get(name, 0)]:
            if not (is_literal(message) or (name == "_" and is_looked_up(message))):
                yield f"{call.lineno}: the message is not a literal"
            elif is_literal(message) and re.search(r"\{\d*[}:]", message.value):
                yield f"{call.lineno}: a placeholder has no name"
        if shown and SHOWS_TEXT.fullmatch(name):
            # pyqtgraph's setLabel takes the name of an axis first.
            for argument in call.args[name == "setLabel" and len(call.args) > 1 :]:
                if re.search(r"[^\W\d_]{2}", MARKUP.sub("", bare_text(argument))):
                    yield f"{call.lineno}: {name} is given untranslated text"


def test_every_message_can_be_translated():
    found = [
        f"{path.relative_to(ROOT)}:{fault}"
        for path in source_files()
        if path.name != "i18n.py"
        for fault in faults(path.read_text(encoding="utf-8"), shown=ROOT / "ui" in path.parents)
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "line",
    [
        '_(f"{count} rows")',
        '_("Row " + name)',
        '_("Row {n}".format(n=1))',
        '_("Yes" if flag else "No")',
        '_("Row {}")',
        "N_(label)",
        'ngettext("row", plural, 2)',
        'label.setText("Ready")',
        'label.setToolTip(f"<b>Row {n}</b>")',
        'menu.addAction(icon, "Open")',
        'box.addItems(["One", "Two"])',
        'QPushButton("Save" if dirty else _("Close"))',
    ],
)
def test_the_check_catches(line):
    assert len(list(faults(line))) == 1


@pytest.mark.parametrize(
    "line",
    ["_(field.label)", 'label.setText(_("Ready"))', 'QLabel(f"<b>{name}</b>: ")', 'QLabel("×")'],
)
def test_the_check_allows(line):
    assert not list(faults(line))


def test_the_template_holds_plain_marked_and_plural_messages():
    catalogue = extract()
    assert catalogue["The file is empty."].locations[0][0].startswith("workbench/")
    assert "10⁻⁶/h" in catalogue
    assert "All files" in catalogue  # it stands inside an f-string
    assert any(message.pluralizable for message in catalogue)
