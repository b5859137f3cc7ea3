#include "child.h"

#include "support/test.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

outcome run_child(void (*body)(void)) {
    FILE *heard = tmpfile();
    assert_non_null(heard);
    fflush(NULL);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGSEGV, SIG_DFL); /* cmocka's handler would go on to the next test */
        dup2(fileno(heard), STDOUT_FILENO);
        dup2(fileno(heard), STDERR_FILENO);
        body();
        exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    outcome result = {.aborted = WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT};
    rewind(heard);
    result.said[fread(result.said, 1, sizeof result.said - 1, heard)] = '\0';
    fclose(heard);
    if (status != 0 && !result.aborted) {
        fail_msg("the child ended with status %d: %s", status, result.said);
    }
    return result;
}
