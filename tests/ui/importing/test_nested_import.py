"""An indented list in the window."""


def test_an_indented_list_brings_its_inner_modules_in_one_step(thesis, tmp_path):
    before = thesis.study
    thesis.next_file = tmp_path / "list.csv"
    thesis.next_file.write_text(
        "Level;Part;Qty;FIT\n1;Board;2;\n2;Diode;4;10\n1;Fan;1;5\n", "utf-8"
    )
    thesis.accepts_imports = False
    thesis.window.commands.import_parts.trigger()
    thesis.settle()
    preview = thesis.window.importer.preview
    shown = [tuple(row[:2]) for row in preview.rows.cells.table.rows]
    assert shown == [("list", "Board"), ("list", "Fan"), ("Board", "Diode")]
    preview.proceed.click()
    top, board = thesis.study.units[len(before.units) :]
    assert [(part.quantity, part.module) for part in top.parts] == [(2, board.id), (1, None)]
    assert (board.name, [part.name for part in board.parts]) == ("Board", ["Diode"])
    thesis.window.document.history.undo()
    assert thesis.study == before
