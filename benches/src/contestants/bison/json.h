/* The actions of workloads/json, in C. */

typedef enum { NULL_KIND = 1, BOOLEAN_KIND, NUMBER_KIND, STRING_KIND, ARRAY_KIND, OBJECT_KIND } Kind;

#ifndef TREE

typedef uint64_t Value, Elements, Members, Result;

static inline Value null(void) { return NULL_KIND; }
static inline Value boolean(int truth) { return mix(BOOLEAN_KIND, truth); }
static inline Value scalar(Kind kind, Slice text) { return mix(kind, text_sum(text)); }
static inline Elements no_elements(void) { return ARRAY_KIND; }
static inline Elements element(Elements list, Value value) { return mix(list, value); }
static inline Value array(Elements list) { return mix(list, ARRAY_KIND); }
static inline Members no_members(void) { return OBJECT_KIND; }
static inline Members member(Members list, Slice key, Value value) { return mix(mix(list, text_sum(key)), value); }
static inline Value object(Members list) { return mix(list, OBJECT_KIND); }
static uint64_t consume(Result sum) { return sum; }

#else

typedef struct { struct Value *items; size_t length, capacity; } Elements;
typedef struct { struct Member *items; size_t length, capacity; } Members;
typedef struct Value {
    Kind kind;
    union { int truth; Slice text; Elements elements; Members members; };
} Value, Result;
typedef struct Member { Slice key; Value value; } Member;

static inline Value null(void) { return (Value){.kind = NULL_KIND}; }
static inline Value boolean(int truth) { return (Value){BOOLEAN_KIND, .truth = truth}; }
static inline Value scalar(Kind kind, Slice text) { return (Value){kind, .text = text}; }
static inline Elements no_elements(void) { return (Elements){0}; }
static inline Value array(Elements list) { return (Value){ARRAY_KIND, .elements = list}; }
static inline Members no_members(void) { return (Members){0}; }
static inline Value object(Members list) { return (Value){OBJECT_KIND, .members = list}; }

static inline Elements element(Elements list, Value value) {
    PUSH(list, value);
    return list;
}

static inline Members member(Members list, Slice key, Value value) {
    PUSH(list, ((Member){key, value}));
    return list;
}

static uint64_t consume(Value value) {
    uint64_t sum = value.kind;
    switch (value.kind) {
    case NULL_KIND:
        return sum;
    case BOOLEAN_KIND:
        return mix(sum, value.truth);
    case ARRAY_KIND:
        for (size_t i = 0; i < value.elements.length; i++) sum = mix(sum, consume(value.elements.items[i]));
        free(value.elements.items);
        return mix(sum, ARRAY_KIND);
    case OBJECT_KIND:
        for (size_t i = 0; i < value.members.length; i++) {
            Member each = value.members.items[i];
            sum = mix(mix(sum, text_sum(each.key)), consume(each.value));
        }
        free(value.members.items);
        return mix(sum, OBJECT_KIND);
    default:
        return mix(sum, text_sum(value.text));
    }
}

#endif
