# Checks Souffle's results in out/ against the sizes that it printed, and prints them.
# The input, outputs.tsv, has a line for each relation: what it holds, its name, and details.
# runtime/terms.dl, or horncast's manual, says how terms are written. Run under LC_ALL=C.

BEGIN {
    FS = "\t"
    RDF = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    XSD = "<http://www.w3.org/2001/XMLSchema#"
    UNBOUND = "<urn:horncast:core#unbound>"
    TRIPLE_TERM = "[26:<urn:horncast:core#triple>"
    while ((getline line < "sizes") > 0) {
        if (line !~ /^[A-Za-z0-9_]+\t[0-9]+$/) stop(5, "souffle printed what is not an answer")
        split(line, cell, "\t")
        size[cell[1]] = cell[2] + 0
    }
    # A list of the data is printed with its cells, if the bundle has them.
    while ((getline line < "bundle/data/_cells.facts") > 0) {
        split(line, cell, "\t")
        first_of[cell[1]] = cell[2]
        rest_of[cell[1]] = cell[3]
    }
}

!($2 in size) || $1 == "marker" && size[$2] != 1 { stop(5, "souffle stopped before the end") }

$1 == "faults" && size[$2] > 0 {
    start(4)
    next_row()
    stop(cell[2] + 0, cell[3] " " substr(readable(cell[4]), 1, 200))
}

$1 == "failure" && size[$2] > 0 {
    message = $4
    for (i = 5; i <= NF; i++) message = message "\n" $i
    if ($3 != 7 || !keep_going) stop($3 + 0, message)
    warn("error: " message)
    is_inconsistent = 1
}

$1 == "triples" {
    subject = $3 + 0
    fixed = $4
    start(subject + (fixed == "" ? 2 : 1))
    while (next_row()) triple(cell[subject], fixed == "" ? cell[subject + 1] : fixed, cell[width])
}

$1 == "answers" {
    if (queries++) print ""
    if (NF == 2) {
        print (size[$2] > 0 ? "true" : "false")
        next
    }
    print substr($0, length($1 $2) + 3)
    start(NF - 2)
    while (next_row()) {
        for (i = 1; i <= width; i++) printf "%s%s", answer(cell[i]), (i < width ? "\t" : "\n")
    }
}

END {
    if (status) exit status
    for (i = 1; i <= deferred; i++) {
        split(deferred_triple[i], cell, "\t")
        s = node(cell[1])
        print s, iri(cell[2]), object(cell[3]), "."
    }
    for (i = 1; i <= queued; i++) describe(queued_node[i], queued_term[i])
    if (omitted) warn("warning: left out " omitted (omitted == 1 ? " triple" : " triples") " that RDF cannot say")
    if (is_inconsistent) exit 7
}

function warn(text) {
    print text | "cat >&2"
    close("cat >&2")
}

function stop(code, text) {
    warn("error: " text)
    status = code
    exit code
}

function start(columns) {
    width = columns
    file = "out/" $2 ".csv"
    rows_left = size[$2]
}

# Reads the next row of the relation into `cell`; false after the last.
function next_row(    line, read, column) {
    read = (getline line < file)
    if (read == 0 && rows_left == 0) return close(file) * 0
    if (read <= 0 || rows_left-- == 0 || split(line, cell, "\t") != width) damaged()
    for (column = 1; column <= width && $1 != "faults"; column++) {
        if (cell[column] !~ /^(<[^ <>]*>|_:[A-Za-z0-9_]+|-?[0-9]+|".*"(@.+|\^\^<[^ <>]*>)?|[[({$&?].+)$/) damaged()
    }
    return 1
}

function damaged() {
    stop(5, "souffle's rows of " $2 " are not whole")
}

# Fills `part` with the parts of a compound term, and returns their number.
function parts(term, part,    count, at, digits) {
    for (at = 2; at < length(term); at += length(digits) + 1 + digits) {
        digits = substr(term, at, index(substr(term, at, 12), ":") - 1)
        part[++count] = substr(term, at + length(digits) + 1, digits + 0)
    }
    return count + 0
}

function is_container(term) {
    return term ~ /^[(&]/ && term != "()"
}

# If it is one, `part` has the symbol, and then the subject, predicate and object.
function is_triple_term(term, part) {
    return index(term, TRIPLE_TERM) == 1 && parts(term, part) == 4
}

function is_sayable_triple(s, p, o,    part) {
    return s !~ /^[-0-9"]/ && !is_triple_term(s, part) && iri(p) ~ /^</ && is_sayable(s) && is_sayable(o)
}

function is_sayable(term,    part, count) {
    if (term ~ /^[{$?]/) return 0
    if (is_triple_term(term, part)) {
        return !is_container(part[2]) && !is_container(part[4]) && is_sayable_triple(part[2], part[3], part[4])
    }
    if (!is_container(term)) return 1
    for (count = parts(term, part); count > 0; count--) if (!is_sayable(part[count])) return 0
    return 1
}

function iri(term) {
    return term == "()" ? RDF "nil>" : term
}

function triple(s, p, o) {
    if (s ~ /^</ && p ~ /^</ && o ~ /^[<"]/) {
        print s, p, o, "."
    } else if (!is_sayable_triple(s, p, o)) {
        omitted++
    } else if (is_container(s) || is_container(o)) {
        # How a list is written depends on whether any triple is about it.
        deferred_triple[++deferred] = s "\t" p "\t" o
        is_subject[s]
        is_stated[s, p, o]
    } else {
        s = node(s)
        print s, iri(p), node(o), "."
    }
}

# The one RDF node of a term.
function node(term,    part) {
    if (term ~ /^[-0-9]/) return "\"" term "\"^^" XSD "integer>"
    if (term ~ /^[<"]/ || term == "()") return iri(term)
    if (is_triple_term(term, part)) return "<<( " node(part[2]) " " node(part[3]) " " node(part[4]) " )>>"
    if (!(term in label)) label[term] = new_node(term)
    return label[term]
}

# A list that nothing is said about gets a chain for each use.
function object(term) {
    return term ~ /^\(/ && term != "()" && !(term in is_subject) ? new_node(term) : node(term)
}

function new_node(term) {
    nodes++
    if ((is_container(term) || term in first_of) && !queries) {
        queued_node[++queued] = "_:b" nodes
        queued_term[queued] = term
    }
    return "_:b" nodes
}

function describe(name, term,    part, count, at, rest, next_name) {
    if (term in first_of) {
        print name, RDF "first>", object(first_of[term]), "."
        print name, RDF "rest>", object(rest_of[term]), "."
        return
    }
    count = parts(term, part)
    if (term ~ /^&/) {
        print name, RDF "type>", RDF "Bag>", "."
        for (at = 1; at <= count; at++) print name, RDF "_" at ">", object(part[at]), "."
        return
    }
    rest = "(" substr(term, 3 + length(length(part[1]) "") + length(part[1]))
    for (at = 1; at <= count; at++) {
        if (at > 1 || !((term, RDF "first>", part[1]) in is_stated)) print name, RDF "first>", object(part[at]), "."
        if (at == 1 && (term, RDF "rest>", rest) in is_stated) return
        if (at == 1 && count > 1 && rest in is_subject) {
            print name, RDF "rest>", node(rest), "."
            return
        }
        next_name = at < count ? new_node("") : RDF "nil>"
        print name, RDF "rest>", next_name, "."
        name = next_name
    }
}

# A term as SPARQL's TSV has it. One that RDF lacks is a string.
function answer(term,    text, part) {
    if (term == UNBOUND) return ""
    if (is_triple_term(term, part) && is_sayable(term)) {
        return "<<( " answer(part[2]) " " answer(part[3]) " " answer(part[4]) " )>>"
    }
    if (term ~ /^(_|\[[0-9]+:_)/) return node(term)
    if (term ~ /^[<"0-9-]/ || term == "()") return abbreviated(iri(term))
    text = readable(term)
    gsub(/[\\"]/, "\\\\&", text)
    return "\"" text "\""
}

function abbreviated(term,    text, datatype) {
    if (!match(term, /^"[^"]*"\^\^/)) return term
    text = substr(term, 2, RLENGTH - 4)
    datatype = substr(term, RLENGTH + 1)
    if (datatype == XSD "boolean>" && text ~ /^(true|false)$/) return text
    if (datatype == XSD "integer>" && text ~ /^[-+]?[0-9]+$/) return text
    if (datatype == XSD "decimal>" && text ~ /^[-+]?[0-9]*\.[0-9]+$/) return text
    if (datatype == XSD "double>" && text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][-+]?[0-9]+$/) return text
    return term
}

# A term for people.
function readable(term,    mark, part, count, at, text) {
    mark = substr(term, 1, 1)
    if (!index("([{$&", mark)) return abbreviated(term)
    count = parts(term, part)
    for (at = 1; at <= count; at++) part[at] = readable(part[at])
    if (index(term, TRIPLE_TERM) == 1 && count == 4) return "<<( " part[2] " " part[3] " " part[4] " )>>"
    for (at = (mark == "[" ? 2 : 1); at <= count; at++) {
        if (mark == "{") part[at] = substr(part[at], 2, length(part[at]) - 2) " ."
        text = text (text == "" ? "" : mark == "[" ? ", " : " ") part[at]
    }
    if (mark == "[") return part[1] "(" text ")"
    return mark == "(" ? "(" text ")" : mark == "{" ? "{ " text " }" : "{" mark " " text " " mark "}"
}
