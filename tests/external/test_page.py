"""The report works in a real browser."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

COUNT_PIXELS = """([red, green, blue]) => {
    const canvas = document.querySelector("canvas");
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    let count = 0;
    for (let at = 0; at < pixels.length; at += 4)
        count += pixels[at] === red && pixels[at + 1] === green && pixels[at + 2] === blue;
    return count;
}"""
FIRST_SKILL, HOLIDAY = [0x00, 0x72, 0xB2], [0x4A, 0x51, 0x5C]


@pytest.fixture
def open_report(crewplan, tmp_path):
    """Solves an instance and opens its page. Any script error or request fails the test."""
    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "warning" or faults.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

        def open_page(instance):
            result = crewplan(
                "solve", instance, "-o", "plan.txt", "--certificate", "proof.json", "--gap", "0.1", "--json"
            )
            crewplan("report", instance, "plan.txt", "--certificate", "proof.json", "-o", "plan.html")
            page.goto((tmp_path / "plan.html").as_uri())
            return page, result

        yield open_page
    assert not faults


def test_the_example_shows_its_score_work_and_holidays(open_report, root):
    page, _ = open_report(root / "inputs/example.txt")
    assert page.locator("dd").all_inner_texts() == ["3,625", "3,625", "0%, proved optimal", "1 of 1"]
    assert page.evaluate(COUNT_PIXELS, FIRST_SKILL) > page.evaluate(COUNT_PIXELS, HOLIDAY) > 0
    page.hover("canvas", position={"x": 90, "y": 30})
    assert page.inner_text("#tip") == "day 1, worker 0\ntask 0, SERVER_DEVELOPMENT"
    page.click("#goals button")
    assert page.locator("#chain td").all_inner_texts()[:4] == ["0", "SERVER_DEVELOPMENT", "10", "1–12"]


def test_choosing_a_goal_dims_all_but_its_chain(open_report, root):
    page, result = open_report(root / "inputs/large.txt")
    assert page.locator("#goals tr.met").count() == result["goals_met"]
    everything = page.evaluate(COUNT_PIXELS, FIRST_SKILL)
    page.locator("#goals tr.met").first.click()
    assert page.evaluate(COUNT_PIXELS, FIRST_SKILL) < everything / 20
    assert page.locator("#chain tr").count() >= 5
    page.select_option("#goal", "")
    assert page.evaluate(COUNT_PIXELS, FIRST_SKILL) == everything
    page.fill("#zoom", "1")
    assert page.evaluate("document.querySelector('#gantt').scrollWidth") > 20_000


def test_markup_in_a_skill_name_stays_text(open_report, tmp_path):
    name = "</script><img/src=x/onerror=console.log(1)><!--"
    (tmp_path / "odd.txt").write_text(f"3 1 1 1\n0 0 {name}\n18446744073709551615 1 {name}\n18446744073709551615 3")
    page, _ = open_report("odd.txt")
    page.select_option("#goal", "0")
    assert page.locator("#chain td").all_inner_texts()[:2] == ["18446744073709551615", name]
    assert page.locator("img").count() == 0


def test_an_empty_instance_still_opens(open_report, tmp_path):
    (tmp_path / "empty.txt").write_text("1 0 0 0")
    page, _ = open_report("empty.txt")
    assert page.locator("dd").first.inner_text() == "0"


def test_a_plan_shows_names_dates_causes_and_a_view_by_task(open_report, root):
    page, result = open_report(root / "inputs/team.toml")
    assert page.locator("dd").first.inner_text() == f"{result['deadlines_met']} of 9"
    assert "short of mobile" in page.locator("#goals .cause").first.inner_text()
    page.hover("canvas", position={"x": 195, "y": 30})
    assert page.inner_text("#tip").startswith("2027-01-04, Product designer\n")
    page.select_option("#rows", "tasks")
    page.select_option("#goal", label="Cookie consent, due 2027-01-15")
    page.hover("canvas", position={"x": 195, "y": 30})
    assert page.inner_text("#tip").endswith("due 2027-01-15") and "Cookie consent, frontend" in page.inner_text("#tip")
