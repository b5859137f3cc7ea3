/* The CPU time that Linux control groups allow this process, which hwloc does not report. */
#ifndef LFFT_MACHINE_QUOTA_H
#define LFFT_MACHINE_QUOTA_H

/* The whole CPUs that the tightest quota pays for, and at least 1; INT_MAX without a quota. `root`
 * goes before every path: "" for this machine. */
int lfft_quota_cpus(const char *root);

#endif
