"""Usage: run.py [MODULE[.Class[.test]]]...

Runs the scenarios, by default all, against the build that PLOTSIM_BUILD names.
"""
import sys
import unittest
from pathlib import Path

loader = unittest.defaultTestLoader
suite = (loader.loadTestsFromNames(sys.argv[1:]) if sys.argv[1:]
         else loader.discover(str(Path(__file__).parent)))
result = unittest.TextTestRunner(stream=sys.stdout).run(suite)
failed = len(result.failures) + len(result.errors)
skipped = len(result.skipped)
print(f"{max(result.testsRun - failed - skipped, 0)} passed, {failed} failed, {skipped} skipped")
sys.exit(not result.wasSuccessful())
