/* Parses the file on standard input, and prints the nanoseconds of CPU time that took and the checksum.
   Everything is one translation unit, so that the compiler can inline across it as rustc can. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

typedef struct {
    const char *start;
    size_t length;
} Slice;

/* As in checksum.rs. */
static inline uint64_t mix(uint64_t state, uint64_t value) {
    return ((state << 23 | state >> 41) ^ value) * UINT64_C(0x9e3779b97f4a7c15);
}

static inline uint64_t text_sum(Slice text) {
    return (uint64_t)text.length << 8 | (unsigned char)text.start[text.length / 2];
}

/* Appends to a struct of `items`, `length` and `capacity`, which grows as a Rust `Vec` does. */
#define PUSH(list, item)                                                          \
    do {                                                                          \
        if (list.length == list.capacity) {                                       \
            list.capacity = list.capacity ? 2 * list.capacity : 4;                \
            list.items = realloc(list.items, list.capacity * sizeof *list.items); \
        }                                                                         \
        list.items[list.length++] = item;                                         \
    } while (0)

static void yyerror(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

/* Defines `Result`, and `consume`, which frees one and gives its checksum. */
#include "actions.h"

static Result result;

#define YY_DECL static int yylex(void)
#define WITH_TEXT(token) return yylval.text = (Slice){yytext, yyleng}, token
YY_DECL;

#include "parser.c"
#include "lexer.c"

static uint64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * UINT64_C(1000000000) + time.tv_nsec;
}

int main(void) {
    struct stat file;
    if (fstat(0, &file) != 0) yyerror("cannot find the input's size");
    size_t size = file.st_size;
    /* flex scans in place if the text ends in two zeros. */
    char *text = calloc(size + 2, 1);
    if (!text || fread(text, 1, size, stdin) != size) yyerror("cannot read the input");

    /* The first run warms the caches, as earlier rounds do for the Rust parsers. */
    uint64_t time = 0, checksum = 0;
    for (int run = 0; run < 2; run++) {
        YY_BUFFER_STATE buffer = yy_scan_buffer(text, size + 2);
        uint64_t start = now();
        yyparse();
        time = now() - start;
        checksum = consume(result);
        yy_delete_buffer(buffer);
#ifdef __GLIBC__
        /* As `release` in heap.rs. */
        malloc_trim(0);
#endif
    }
    printf("%" PRIu64 " %" PRIu64 "\n", time, checksum);
}
