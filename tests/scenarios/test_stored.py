"""The history, and `runs` and `sql`."""
import csv
import io
import json
from pathlib import Path

from scenario import EXAMPLES, ONE_PEN, Scenario

ODD_LINE = "'); DROP TABLE runs; -- \"a,b\" \x1b[2J"


class Stored(Scenario):
    def test_the_tables_agree_with_the_logs_and_with_each_other(self):
        summary = self.summary("run", EXAMPLES / "two-hands.plot", "--fast")
        for pen in "LEFT", "RIGHT":
            logged = [tuple(None if field == "-" else float(field) for field in line.split(";"))
                      for line in self.lines(f"{pen}.log")]
            self.assertEqual(self.query(f"SELECT t, x, y FROM samples WHERE pen = '{pen}'"), logged)
        for t, x in self.query("SELECT t, x FROM samples WHERE pen = 'LEFT'"):
            (start, p, v, a), = self.query("SELECT t, p, v, a FROM motion WHERE motor = 'LX' "
                                           f"AND t <= {t} ORDER BY t DESC LIMIT 1")
            self.assertAlmostEqual(p + v * (t - start) + a * (t - start) ** 2 / 2, x, 4)
        self.assertNear(self.query("SELECT min(x), min(y), max(x), max(y) FROM trace")[0],
                        summary["bounds"], 1e-6)
        self.assertEqual(self.query("SELECT count(DISTINCT stroke) FROM trace"), [(3,)])

    def test_commands_are_stored_with_their_times_and_verdicts(self):
        self.plotsim("--fast", text="create pen P\n\nstart\nwait 2\nstart\n", status=1)
        self.assertEqual(self.query("SELECT line, t, text, error NOT NULL FROM commands"),
                         [(1, None, "create pen P", 0), (3, 0, "start", 0), (4, 0, "wait 2", 0),
                          (5, 2, "start", 1)])

    def test_users_text_stays_text(self):
        self.plotsim("--fast", text=f"start\n{ODD_LINE}\n", status=1)
        ask = ["sql", "SELECT text, NULL AS missing, 0.1 AS n FROM commands WHERE line = 2"]
        self.assertEqual(self.summary(*ask), [{"text": ODD_LINE, "missing": None, "n": 0.1}])
        self.assertEqual(list(csv.reader(io.StringIO(self.plotsim(*ask, "--csv").stdout))),
                         [["text", "missing", "n"], [ODD_LINE, "", "0.1"]])
        self.assertIn("\\x1B[2J", self.plotsim(*ask).stdout)

    def test_sql_only_reads(self):
        self.plotsim("--fast", text=ONE_PEN + "start")
        before = Path("plotsim.db").read_bytes()
        for query in ("DELETE FROM runs", "SELECT 1; DELETE FROM runs", "ATTACH 'new' AS new",
                      "VACUUM INTO 'new'", "PRAGMA user_version = 9", "SELEC 1"):
            self.assertIn("error", self.plotsim("sql", query, status=2).stderr)
        self.assertEqual(Path("plotsim.db").read_bytes(), before)
        self.assertFalse(Path("new").exists())

    def test_a_long_answer_is_printed_whole(self):
        self.plotsim("--fast", text=ONE_PEN + "start\nwait 2500")
        self.assertEqual(self.plotsim("sql", "SELECT t, x'00FF' FROM samples").stdout.count("00FF\n"),
                         2501)

    def test_runs_are_listed_and_deleted_and_a_number_is_never_reused(self):
        for _ in range(2):
            self.plotsim("--fast", text=ONE_PEN + "start\nset motor X P=3")
        self.assertRegex(self.plotsim("runs").stdout, r"\n +2 .* finished +0:00:04 +3 .*stdin\n")
        self.plotsim("runs", "--delete", 2)
        self.assertIn("no run 2", self.plotsim("runs", "--delete", 2, status=2).stderr)
        for table in "commands", "samples", "motion", "trace":
            self.assertEqual(self.query(f"SELECT DISTINCT run FROM {table}"), [(1,)])
        self.plotsim("--fast", text="start")
        self.assertEqual([run["id"] for run in json.loads(self.plotsim("runs", "--json").stdout)], [1, 3])
