/* The SQL-like language only folds, and its actions stand in the grammar. */

typedef uint64_t Result;

static uint64_t consume(Result sum) { return sum; }
