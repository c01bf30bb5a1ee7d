from playwright.sync_api import expect

from tests.support.browser import DESK, enter, fill, inspect, press, tab
from tests.support.cards import OWN_PDF
from tests.support.waiting import eventually


def test_earlier_cards_reach_a_folder_whose_channel_is_switched_on_later(browser, demo, tmp_path):
    cards = [
        demo.post_card(topsor_uuid=f"range-{n}", ksm_prio=3, ksm_pdf=OWN_PDF) for n in range(6)
    ]
    with tab(browser, demo.url, DESK) as page:
        admin = enter(page, "Administrator")
        admin.goto("/admin/channels/his-csv")
        admin.get_by_label("Send cards by this channel").check()
        fill(admin, **{"his.scp_path": "", "his.folder": str(tmp_path), "his.csv_delimiter": ";"})
        press(admin, "Test connection")
        expect(admin.get_by_text("its share may not be mounted")).to_be_visible()
        inspect(admin, "channel-folder")
        press(admin, "Channels", "link")
        expect(admin.get_by_role("row", name="CSV")).to_contain_text(str(tmp_path))

        press(admin, "Deliveries", "link")
        press(admin, "Export a range of dates", "link")
        admin.get_by_label("Channel").select_option("his-csv")
        fill(admin, **{"from": "2020-01-01", "to": "2100-01-01"})
        press(admin, "Export again")
        expect(admin.get_by_text("Left out: 0.")).to_be_visible()
        press(admin, "Export again")
        expect(admin.get_by_text("Already queued on this channel")).to_be_visible()
        inspect(admin, "export-range")

        (tmp_path / ".swd-hub").mkdir()
        demo.run("outbox", "retry")

        expect(admin.get_by_text("Waiting for their turn")).to_be_hidden()
        eventually(lambda: len(list(tmp_path.glob("*.csv"))) >= len(cards))
