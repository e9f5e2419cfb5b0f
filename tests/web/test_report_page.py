"""The HTML report of `check`, in a browser."""

RECORDS = """
    001 42
    008 990101s1999    ua            000 0 ukr d
    245 00 $a Степ

    001 142
    245 00 $a Ліс
    773 0# $w 404

    001 7
    245 00 $a Поле
    773 0# $w 500

    001 8
    245 00 $a Гай
    773 0# $w 500
    """


def test_causes_come_by_size_a_fix_keeps_its_spaces_and_filters_outlast_back(browser, cli, write_lines, tmp_path):
    cli("check", write_lines(RECORDS), "-o", "report.html", "--lang", "en", status=1)
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((tmp_path / "report.html").as_uri())
        assert "records.txt" in page.title()
        assert page.locator("article strong").all_inner_texts() == ["Record 7 ", "Record 142 ", "Record 42 "]
        assert page.get_by_role("status").inner_text() == "Findings 1–4 of 4. Causes: 3."
        page.get_by_role("searchbox").fill("000000042")
        page.goto("about:blank")
        page.go_back()
        page.get_by_text("Findings 1–1 of 1.").wait_for()
        assert "990101s1999    un            000 0 ukr d" in page.locator(".fix").inner_text()
