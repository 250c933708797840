def test_a_factor_is_added_and_gives_bands(thesis):
    thesis.go_to("uncertainties")
    assert "error factor" in thesis.section("uncertainty").statements[0]
    thesis.fill(("uncertainties", "draws"), "100")
    thesis.editor.add.click()
    thesis.fill(("uncertainties", "factors", 0, "factor"), "3")
    section = thesis.section(f"{thesis.study.arrays[0].id}/uncertainty")
    stated, low, _median, high = section.table("percentiles").column("mean_life")
    assert low < stated < high
    assert all(chart.curves[1].low is not None for chart in section.charts)
