/* The actions of workloads/expr, in C. */

typedef enum { NUMBER_KIND = 1, VARIABLE_KIND, NEGATE_KIND, PROGRAM_KIND, BINARY_KIND } Kind;
typedef enum {
    Or, And, Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Add, Subtract, Multiply, Divide, Remainder
} Operator;

#ifndef TREE

typedef uint64_t Expr, Program, Result;

static inline Expr leaf(Kind kind, Slice text) { return mix(kind, text_sum(text)); }
static inline Expr negate(Expr operand) { return mix(NEGATE_KIND, operand); }
static inline Expr binary(Expr left, Operator operator, Expr right) { return mix(mix(left, operator), right); }
static inline Program no_statements(void) { return PROGRAM_KIND; }
static inline Program statement(Program program, Expr expr) { return mix(program, expr); }
static uint64_t consume(Result sum) { return sum; }

#else

typedef struct Expr {
    Kind kind;
    Operator operator;
    union { Slice text; struct Expr *operands[2]; };
} Expr;
typedef struct { Expr *items; size_t length, capacity; } Program, Result;

static inline Expr *box(Expr expr) {
    Expr *boxed = malloc(sizeof expr);
    *boxed = expr;
    return boxed;
}

static inline Expr leaf(Kind kind, Slice text) { return (Expr){kind, .text = text}; }
static inline Expr negate(Expr operand) { return (Expr){NEGATE_KIND, .operands = {box(operand)}}; }
static inline Program no_statements(void) { return (Program){0}; }

static inline Expr binary(Expr left, Operator operator, Expr right) {
    return (Expr){BINARY_KIND, operator, .operands = {box(left), box(right)}};
}

static inline Program statement(Program program, Expr expr) {
    PUSH(program, expr);
    return program;
}

/* Frees the operands, but not the node itself. */
static uint64_t consume_expr(const Expr *expr) {
    if (expr->kind == NUMBER_KIND || expr->kind == VARIABLE_KIND) return mix(expr->kind, text_sum(expr->text));
    uint64_t first = consume_expr(expr->operands[0]);
    free(expr->operands[0]);
    if (expr->kind == NEGATE_KIND) return mix(NEGATE_KIND, first);
    uint64_t second = consume_expr(expr->operands[1]);
    free(expr->operands[1]);
    return mix(mix(first, expr->operator), second);
}

static uint64_t consume(Program program) {
    uint64_t sum = PROGRAM_KIND;
    for (size_t i = 0; i < program.length; i++) sum = mix(sum, consume_expr(&program.items[i]));
    free(program.items);
    return sum;
}

#endif
