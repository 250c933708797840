def imported(app, tmp_path, collection, text):
    app.next_file = tmp_path / "data.csv"
    app.next_file.write_text(text, encoding="utf-8")
    app.window.commands.import_data[collection].trigger()
    app.settle()
    (item,) = getattr(app.study, collection)
    app.go_to(*item.place)
    return item


def test_a_fleet_follows_its_cells(app, tmp_path):
    text = "Month,Failures,Units\nMay,3,90\nJune,4,90\nJuly,2,90\n"
    fleet = imported(app, tmp_path, "fleets", text)
    assert app.section(f"control:{fleet.id}").value("beyond").number == 0
    app.fill((*fleet.place, "rows", 2, "failures"), "30")
    assert "July" in app.section(f"control:{fleet.id}").statements[0]


def test_a_watch_gives_the_availability_once_it_has_a_repair_time(app, tmp_path):
    monitor = imported(app, tmp_path, "monitors", "Interval (h)\n" + "900\n1100\n" * 10)
    app.fill((*monitor.place, "repair_time"), "10")
    section = app.section(f"deterioration:{monitor.id}")
    assert section.value("verdict").text == "normal"
    assert abs(section.value("availability").number - 1000 / 1010) < 1e-3
