"""Kills and stalls processes at random moments, and compares the outcome with a calm run.

CHAOS_ROUNDS sets the count of rounds; each round's number is its seed.
"""
import contextlib
import hashlib
import os
import random
import shutil
import signal
import time
from pathlib import Path

from scenario import ONE_PEN, Scenario, find_stage

TABLES = "commands", "samples", "motion", "trace", "travel", "switches"


def busy_script(dice):
    lines = [ONE_PEN, "create pen Q", "attach X with y of Q", "set log dT=0.002", "start"]
    for _ in range(60):
        lines += [f"{dice.choice(['line', 'move'])} pen P X={dice.random():.3f} Y={dice.random():.3f}",
                  f"wait {dice.random():.3f}", f"set pen Q {dice.choice(['on', 'off', 'ajar'])}"]
    return "\n".join(lines)


class Chaos(Scenario):
    def outcome(self, folder):
        db = f"{folder}/plotsim.db"
        parts = {name: Path(folder, name).read_text() for name in ("P.log", "Q.log", "journal")}
        parts |= {table: self.query(f"SELECT * FROM {table}", db) for table in TABLES}
        parts["runs"] = self.query("SELECT id, status, time_s, drawn, travel, rejected FROM runs", db)
        self.assertTrue(all(parts.values()))
        self.assertEqual(self.query("PRAGMA integrity_check", db), [("ok",)])
        shutil.rmtree(folder)
        return {name: hashlib.sha256(repr(part).encode()).hexdigest() for name, part in parts.items()}

    def start_run(self, folder, *pace):
        return self.start("run", "busy.plot", "--name", self.name, "--out", folder,
                          "--journal", f"{folder}/journal", *pace)

    @staticmethod
    def harass(run, dice):
        """Returns the count of loggers killed, which stays below where the run would give up."""
        kills = 0
        while run.poll() is None and kills < 15:
            time.sleep(dice.uniform(0, dice.choice([0.003, 0.03, 0.1])))
            name = dice.choice(["logger", "logger", "logger", "sim", "ingest"])
            with contextlib.suppress(ProcessLookupError):
                if (pid := find_stage(run, name)) and name == "logger" and dice.random() < 0.7:
                    os.kill(pid, signal.SIGKILL)
                    kills += 1
                elif pid:
                    os.kill(pid, signal.SIGSTOP)
                    time.sleep(dice.uniform(0, 0.05))
                    os.kill(pid, signal.SIGCONT)
        return kills

    def test_a_harassed_run_writes_just_what_a_calm_one_does(self):
        kills = 0
        for seed in range(int(os.environ.get("CHAOS_ROUNDS", 4))):
            with self.subTest(seed=seed):
                dice = random.Random(seed)
                self.write("busy.plot", busy_script(dice))
                self.finish(self.start_run("calm", "--fast"), status=1)
                run = self.start_run("wild", *(["--fast"] if seed % 2 else ["--speed", 150]))
                kills += self.harass(run, dice)
                self.finish(run, status=1)
                self.assertEqual(self.outcome("wild"), self.outcome("calm"))
        self.assertGreater(kills, 0)
