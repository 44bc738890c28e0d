import subprocess
import sys

from tests.process import ROOT, environment


def test_the_rehearsal_gets_from_nothing_to_a_lifted_warning():
    command = [sys.executable, "-m", "tests.rehearsal"]
    done = subprocess.run(
        command, cwd=ROOT, env=environment(), capture_output=True, encoding="utf-8", timeout=240
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("Slack gets a new card") == 1
    for words in ("The webhook got", "feed: connected", "Tsunami Warning", "Tsunami Advisory lifted"):
        assert words in done.stdout
