"""Every command that changes something leaves a line in the audit log."""

from contextlib import closing

import click
from click.testing import CliRunner

from hub.commands import swd_hub
from hub.core import EVERY_UNIT, Hub
from hub.core.audit import COMMAND_LINE
from tests.support.console import PASSWORD
from tests.support.local_hub import TEAMS

#: They store nothing themselves. A new command must be named here, or be tried below.
ONLY_READING = {"list", "show", "get", "export", "polls", "test", "normalize", "call"}
SERVERS = {"serve", "demo", "monitor"}


def names(command, *path):
    if not isinstance(command, click.Group):
        return {path}
    return {name for key, each in command.commands.items() for name in names(each, *path, key)}


def last_entry(data):
    with closing(Hub(data)) as hub, hub.of(EVERY_UNIT).reading() as work:
        return work.tx.audit.search(1)[0]


def test_each_changing_command_is_audited_with_the_account_that_ran_it(
    card_hub, tmp_path, monkeypatch
):
    card_hub.send_card(topsor_uuid="W1", ksm_prio=3)
    card_hub.deliver("his-xml")  # for an alert to clear
    monkeypatch.chdir(tmp_path)
    (tmp_path / "teams.csv").write_text(TEAMS)
    (tmp_path / "card.json").write_text('{"topsor_uuid": "W2", "ksm_prio": 2}')
    (tmp_path / "settings.json").write_text('{"unit.city": "Przykładowo"}')
    expected = {
        "unit add drugi --name Drugi": "setting_changed",
        "config set his.login x --unit drugi": "setting_changed",
        "config import settings.json": "setting_changed",
        "token add tablet --role ksm": "token_issued",
        "token revoke tablet": "token_revoked",
        "user add ola --role triage --password-stdin --unit drugi": "user_changed",
        "user password ola --password-stdin": "user_changed",
        "user deactivate ola": "user_changed",
        "user activate ola": "user_changed",
        "import teams teams.csv": "team_changed",
        "ksm send card.json": "cards_imported",
        "outbox retry": "delivery_retried",
        "alerts clear 1": "alert_cleared",
        "skip-numbers": "numbers_skipped",
        "backup backup.zip": "backed_up",
        "restore backup.zip --keep-numbering": "restored",
    }
    seen = {last_entry(card_hub.core.data).id}

    for line, action in expected.items():
        data = tmp_path / "restored" if line.startswith("restore") else card_hub.core.data
        result = CliRunner().invoke(swd_hub, ["--data", str(data), *line.split()], input=PASSWORD)
        assert result.exit_code == 0, (line, result.output, result.exception)
        entry = last_entry(data)
        assert (entry.action, entry.address) == (action, COMMAND_LINE.address), line
        assert entry.unit == ("drugi" if "drugi" in line or "ola" in line else "default"), line
        assert entry.id not in seen or action == "restored", line
        seen.add(entry.id)

    changing = {" ".join(n) for n in names(swd_hub) if n[-1] not in ONLY_READING | SERVERS}
    assert [name for name in changing if not any(t.startswith(name) for t in expected)] == []
