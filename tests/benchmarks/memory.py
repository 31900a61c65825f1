"""This process's memory, on Linux. Imports nothing, so that it adds nothing."""


def megabytes(peak=False):
    with open("/proc/self/status") as status:  # noqa: PTH123
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM" if peak else "VmRSS")) / 1024
