import subprocess
import sys
import time

# A child starts with its parent's peak memory, so a small process stands in between.
MEASURING = """import os, subprocess, sys
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).pid, 0)
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss // 1024)"""


def measured(command, status, **keywords):
    """The seconds and the peak megabytes of a whole process, which must end with this status."""
    start = time.perf_counter()
    found, size = map(int, subprocess.check_output([sys.executable, "-c", MEASURING, *command], **keywords).split())
    assert found == status, command
    return time.perf_counter() - start, size
