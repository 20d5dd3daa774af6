"""docs/tutorial.md, followed as it is written."""
import os
import re
import subprocess

from harness import BUILD, SOURCE, TIME_LIMIT, ProgramTest


class Tutorial(ProgramTest):
    def test_its_commands_give_its_figures(self):
        page = (SOURCE / "docs/tutorial.md").read_text()
        blocks = re.findall("(?s)```\n(.*?)```", page)
        geometry, meshing, case, check, solve, study, goal, sweep = blocks
        self.write("channel.geo", geometry)
        self.write("channel.prm", case)

        def type_in(commands):
            done = subprocess.run(["sh", "-ec", commands], cwd=self.directory, timeout=TIME_LIMIT,
                                  env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"},
                                  stdin=subprocess.DEVNULL, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr)
            return done

        type_in(meshing)
        self.assertEqual(type_in(check).stderr, "")
        undershoot = re.search(r"undershoots to (-0\.\d)", page)[1]
        self.assert_warnings(type_in(solve), ["nothing below 0"])
        self.assertAlmostEqual(self.summary()["cycles"][0]["minimum"], float(undershoot),
                               delta=0.05)

        self.assert_warnings(type_in(study), [])
        settled = float(re.search(r"has settled at (0\.\d+)", page)[1])
        self.assertAlmostEqual(self.summary()["cycles"][-1]["fluxes"]["pipe"], -settled, delta=2e-4)

        type_in(goal)
        self.assertEqual(self.summary()["ending"], "The estimate is below Target error.")
        self.assertAlmostEqual(self.summary()["cycles"][-1]["goal"], -settled, delta=1e-4)

        self.assertEqual(type_in(sweep).stderr, "")
        stated = re.search(r"gives off (\S+), (\S+) and (\S+):", page).groups()
        for row, heat in zip(self.table("sweep.csv"), stated, strict=True):
            self.assertAlmostEqual(float(row["flux_pipe"]), -float(heat), delta=1e-3)
