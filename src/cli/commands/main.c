#include "commands/commands.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "team/team.h"

#include <errno.h>
#include <locale.h>
#include <string.h>

typedef struct command {
    const char *name;
    command_id id;
    bool (*run)(const options *opts);
    const char *operand; /* its name, or NULL if there is none */
    const char *usage;
    const char *summary;
    const char *examples;
} command;

static const command commands[] = {
    {"spectrum", SPECTRUM, run_spectrum, "FILE", "[-n N] [-o OUT]", "averaged power spectrum",
     "  lfft spectrum demo.sigmf-meta\n"
     "  lfft spectrum capture.cu8 --rate 2.4MHz --center 868.625MHz --max-hold\n"
     "  rtl_sdr -s 2400000 - | lfft spectrum - --format cu8 -n 4096 -o band.png\n"},
    {"spectrogram", SPECTROGRAM, run_spectrogram, "FILE", "[-n N] [-o OUT]",
     "power, frames by bins",
     "  lfft spectrogram demo.sigmf-meta -n 512 --average 8 -o demo.png\n"
     "  lfft spectrogram demo.sigmf-meta --band 433.6M:433.8M --db-range -70:-10 \\\n"
     "      --start 0.2s --count 300ms -o closer.png\n"},
    {"channelize", CHANNELIZE, run_channelize, "FILE",
     "-n M [--hop D] [--taps TAPS] [--keep K,K,...] -o OUT",
     "split a band into M channels, each filtered and decimated",
     "  lfft channelize demo.sigmf-meta -n 16 --hop 8 --keep 2,-6 -o band.sigmf-meta\n"},
    {"doppler", DOPPLER, run_doppler, "CUBE",
     "--pulse-axis A --range-axis B [--range-fft] [-o OUT]",
     "a radar's Doppler by range map, summed over the other axes",
     "  lfft doppler cube.npy --pulse-axis 0 --range-axis 2 --range-fft --remove-mean\n"
     "  lfft doppler adc.bin --format dca1000-2lane --shape -1,128,4,256 \\\n"
     "      --pulse-axis 1 --range-axis 3 --range-fft -o map.png\n"
     "  lfft doppler adc.bin --ti-config profile.cfg --remove-mean --frame 0\n"},
    {"detect", DETECT, run_detect, "CUBE", "[doppler's options] [--positions P] [--pfa P] [-o OUT]",
     "a radar's targets, with their ranges, speeds and angles, as CSV",
     "  lfft detect cube.npy --pulse-axis 0 --antenna-axis 1 --range-axis 2 \\\n"
     "      --range-fft --remove-mean --transmitters 2 --positions line\n"
     "  lfft detect adc.bin --ti-config profile.cfg --frame 0 -o targets.png\n"},
    {"transform", TRANSFORM, run_transform, "IN.npy", "[--axis A] [--inverse] -o OUT.npy",
     "as numpy.fft.fft and ifft, of an NPY, NPZ or MATLAB array",
     "  lfft transform grid.npy --axis 0 -o bins.npy\n"},
    {"explain", EXPLAIN, run_explain, "N", "[--json | --passes]",
     "how length N is transformed, with the paper's derivation where it applies",
     "  lfft explain 12\n  lfft explain 1024 --passes\n"},
    {"info", INFO, run_info, NULL, "[--json]", "show the CPU, back ends and topology",
     "  lfft info --json\n"},
    {"demo", DEMO, run_demo, NULL, "-o FILE", "write a SigMF recording to try the others on",
     "  lfft demo -o demo.sigmf-meta\n"},
};

static void print_usage(const command *cmd) {
    printf("lfft %s %s%s%s\n", cmd->name, cmd->operand ? cmd->operand : "", cmd->operand ? " " : "",
           cmd->usage);
}

static void print_overview(void) {
    puts("Spectra of radio and radar recordings: raw IQ, SigMF, WAV, FLAC, NPY, NPZ, MATLAB,\n"
         "Gqrx, PortaPack, SDRangel and DCA1000 files, plain, compressed or archived.\n\nUsage:");
    for (size_t i = 0; i < LENGTH_OF(commands); i++) {
        printf("  ");
        print_usage(&commands[i]);
        printf("      %s\n", commands[i].summary);
    }
    puts("  lfft COMMAND --help\n  lfft --version\n\n"
         "FILE may be - for standard input. OUT is .npy (linear power), .csv, .png or .svg\n"
         "(dB); without it, a summary and a plot go to the terminal.\n"
         "The exit status is 0 on success, 1 on bad input and 2 on bad usage.\n\nExamples:");
    for (size_t i = 0; i < LENGTH_OF(commands); i++) {
        fputs(commands[i].examples, stdout);
    }
}

static void print_command_help(const command *cmd) {
    printf("Usage: ");
    print_usage(cmd);
    printf("       %s\n\nOptions:\n", cmd->summary);
    print_options(cmd->id);
    printf("\nExamples:\n%s", cmd->examples);
}

static bool run_command(const command *cmd, int argc, char **argv) {
    options opts;
    if (!parse_options(cmd->id, argc, argv, &opts)) {
        return false;
    }
    if (opts.help) {
        if (team_rank() == 0) {
            print_command_help(cmd);
        }
        return true;
    }
    if (cmd->operand && !opts.operand) {
        return fail_usage("%s needs %s", cmd->name, cmd->operand);
    }
    if (!cmd->operand && opts.operand) {
        return fail_usage("unexpected argument '%s'", opts.operand);
    }
    if (team_size() > 1 && !(cmd->id & (SPECTRUM | SPECTROGRAM))) {
        return fail_usage("only spectrum and spectrogram can be split among ranks, not %s",
                          cmd->name);
    }
    return cmd->run(&opts);
}

static bool dispatch(int argc, char **argv) {
    if (argc == 0) {
        return fail_usage(
            "no command given; the commands are spectrum, spectrogram, channelize, doppler, "
            "detect, transform, explain, info and demo");
    }
    for (size_t i = 0; i < LENGTH_OF(commands); i++) {
        if (strcmp(argv[0], commands[i].name) == 0) {
            return run_command(&commands[i], argc, argv);
        }
    }
    bool version = strcmp(argv[0], "--version") == 0;
    if (!version && strcmp(argv[0], "--help") != 0 && strcmp(argv[0], "-h") != 0) {
        return fail_usage("unknown command '%s'", argv[0]);
    }
    if (team_rank() == 0 && version) {
        printf("lfft %s\n", lfft_version());
    } else if (team_rank() == 0) {
        print_overview();
    }
    return true;
}

int main(int argc, char **argv) {
    team_start();
    signals_install();
    setlocale(LC_CTYPE, "C.UTF-8"); /* text is UTF-8, for libarchive too */
    bool ok = dispatch(argc - 1, argv + 1);
    clear_progress();
    if (fflush(stdout) != 0 || ferror(stdout)) {
        record_error(EXIT_BAD_INPUT, "cannot write standard output: %s", strerror(errno));
    }
    int status = team_finish();
    /* explain words its own errors, so it fails without recording an error. */
    return status == 0 && !ok ? EXIT_BAD_INPUT : status;
}
