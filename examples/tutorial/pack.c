// The archiver of pack.toy. It only says what it would do.
#include <stdio.h>
#include <string.h>

static int has(char **words, const char *flag) {
    while (*++words)
        if (strcmp(*words, flag) == 0) return 1;
    return 0;
}

int main(int count, char **words) {
    if (has(words, "--dry-run")) {
        puts("listing the files");
        return 0;
    }
    puts("writing the archive");
    if (has(words, "--compress=best"))
        puts("making a second pass");
    if (has(words, "--encrypt") || has(words, "--sign"))
        puts("loading the key");
    return 0;
}
