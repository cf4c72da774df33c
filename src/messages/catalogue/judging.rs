//! Verdicts, broken forms, and what a model does with a word.

// Verdicts.
phrases! {
    label_correct(): "correct", "correcto";
    label_likely_correct(): "likely correct", "probablemente correcto";
    label_wrong(): "wrong", "incorrecto";
    label_wrong_form(): "wrong form", "forma incorrecta";
    label_invalid(): "invalid", "no válido";
    label_missing(): "missing", "no entregado";
    label_undecided(): "undecided", "sin decidir";

    same_language(): "the language is proved to be the right one", "se ha demostrado que el lenguaje es el correcto";
    agrees_up_to(length):
        "no difference among all words up to length {length}, but no proof beyond",
        "no hay diferencias en ninguna palabra de hasta {length} símbolos, pero no está demostrado más allá";
    unambiguous_up_to(finding, length):
        "{finding}; no word up to length {length} has two parse trees, but longer ones are not checked",
        "{finding}; ninguna palabra de hasta {length} símbolos tiene dos árboles, pero no se comprueban las más largas";
    should_accept(word): "the answer rejects {word}, which is in the language", "la respuesta rechaza {word}, que pertenece al lenguaje";
    should_reject(word): "the answer accepts {word}, which is not in the language", "la respuesta acepta {word}, que no pertenece al lenguaje";
    language_differs(): "the language is not the right one", "el lenguaje no es el correcto";
    maybe_not_shortest(finding): "{finding} (a shorter such word may exist)", "{finding} (puede haber otra palabra más corta)";
    differs_unseen():
        "the language is proved not to be the right one, but none of the sealed words shows the difference",
        "se ha demostrado que el lenguaje no es el correcto, pero ninguna de las palabras selladas muestra la diferencia";
    wrong_form(fault): "the language is right, but {fault}", "el lenguaje es correcto, pero {fault}";
    wrong_form_up_to(length, fault):
        "the language agrees up to length {length}, but {fault}", "el lenguaje coincide hasta la longitud {length}, pero {fault}";
    also_wrong_form(finding, fault): "{finding}; also, {fault}", "{finding}; además, {fault}";
    undecided(reason):
        "no verdict could be reached, which says nothing against the answer: {reason}",
        "no se ha podido llegar a un veredicto, lo que no indica ningún error en la respuesta: {reason}";
    steps_ran_out(): "the budget of steps ran out", "se agotó el presupuesto de pasos";
    memory_ran_out(): "the budget of memory ran out", "se agotó el presupuesto de memoria";
    too_long_to_write(): "the result is too long to write out", "el resultado es demasiado largo para escribirlo";
    too_shallow(length):
        "words were compared only up to length {length}, which is too little",
        "solo se compararon palabras de hasta {length} símbolos, lo que no basta";
    internal_error(): "nerode met a fault of its own on this file", "nerode ha tenido un fallo interno con este fichero";
    variant_is_correct(reading): "it would be correct with {reading}", "sería correcta con {reading}";
    variant_is_likely(reading): "it would likely be correct with {reading}", "probablemente sería correcta con {reading}";
    variant_is_undecided(reading): "with {reading} it could not be decided", "con {reading} no se ha podido decidir";
    not_hashable():
        "a sealed exercise can check only an automaton, an expression or a grammar of regular shape",
        "un ejercicio sellado solo puede comprobar un autómata, una expresión o una gramática de forma regular";
    foreign_symbols(symbols): "it has symbols that the exercise does not: {symbols}", "tiene símbolos ajenos al ejercicio: {symbols}";
    as_accepting(states): "just {states} accepting", "solo {states} de aceptación";
    as_start_state(state): "{state} as the start state", "{state} como estado inicial";
    as_start_symbol(name): "`{name}` as the start symbol", "`{name}` como símbolo inicial";
    only_line(line): "nothing but the text on line {line}", "solo el texto de la línea {line}";
    only_lines(first, last): "nothing but the text on lines {first} to {last}", "solo el texto de las líneas {first} a {last}";
    read_together(): "are read as one", "se leen como uno solo";
    read_last(start): "the last is read, which starts at `{start}`", "se lee el último, que empieza en `{start}`";
    drawn_from(start): "the automaton that starts at `{start}`", "el autómata que empieza en `{start}`";
    drawn_together(): "all that is drawn as one automaton", "todo lo dibujado como un solo autómata";
    others_drawn(): "other automata are drawn beside it", "hay otros autómatas dibujados a su lado";
    read_as_meant(reading): "it is judged with {reading}", "se evalúa con {reading}";
    read_charitably(reading): "it is accepted with {reading}", "se acepta con {reading}";
    label_manual(): "marked by hand", "corregido a mano";
    a_machine(): "an automaton or a machine", "un autómata o una máquina";
    has_tapes(count): "the machine has {count} tapes", "la máquina tiene {count} cintas";
    has_a_choice(state, first, second): "in {state}, both `{first}` and `{second}` can be taken", "en {state} se puede tomar tanto `{first}` como `{second}`";
    never_stops_on(word): "on {word} the machine runs for ever", "con {word} la máquina no se detiene nunca";
    wrong_output(word, output, expected): "on {word} the answer gives {output}, and should give {expected}", "con {word} la respuesta produce {output}, y debería producir {expected}";
    no_output(word, expected): "on {word} the answer gives no output, and should give {expected}", "con {word} la respuesta no produce salida, y debería producir {expected}";
    same_outputs(): "the answer gives the same output on every word", "la respuesta produce la misma salida con todas las palabras";
    also_defined_on(word): "it also has an output for {word}, for which none is asked", "también produce salida con {word}, que no se pide";
    run_unfinished(word): "on {word} the answer has neither stopped nor been shown to run for ever", "con {word} la respuesta no se ha detenido, ni se ha demostrado que no lo haga";
    reference_unfinished(word): "on {word} the reference has neither stopped nor been shown to run for ever", "con {word} la referencia no se ha detenido, ni se ha demostrado que no lo haga";
    stops_up_to(finding, length): "{finding}; it stops on all words up to length {length}", "{finding}; se detiene con todas las palabras de longitud hasta {length}";
    machine_stops(state, cells): "it stops in {state}, which has no move on {cells}", "se detiene en {state}, que no tiene transición con {cells}";
    no_run_accepts(): "every run stops without accepting", "todas las ejecuciones se detienen sin aceptar";
    runs_for_ever(): "it goes on like this for ever", "sigue así indefinidamente";
    still_running(steps): "it has not stopped after {steps} steps", "no se ha detenido tras {steps} pasos";
    a_language(): "a language", "un lenguaje";
    an_output(): "an output", "una salida";
    wrong_outputs(words): "its output is wrong on {words}", "su salida es incorrecta con {words}";
}

diagnostics! {
    Error over_budget(reason): "the file is too much work: {reason}", "el fichero requiere demasiado trabajo: {reason}",
        help "raise `max_steps` or `max_memory`", "aumenta `max_steps` o `max_memory`";
    Note not_worked_out(what, reason): "`{what}` is not known: {reason}", "no se conoce `{what}`: {reason}";
    Note ambiguous(reason): "the grammar is ambiguous: {reason}", "la gramática es ambigua: {reason}";
}

// Forms.
phrases! {
    a_finite_automaton(): "a finite automaton", "un autómata finito";
    a_grammar(): "a grammar", "una gramática";
    a_regular_expression(): "a regular expression", "una expresión regular";
    a_pushdown_automaton(): "a pushdown automaton", "un autómata de pila";
    an_automaton_or_grammar(): "a finite automaton or a grammar", "un autómata finito o una gramática";

    not_in_form(form, fault): "the form {form} does not hold: {fault}", "no se cumple la forma {form}: {fault}";
    other_kind_of_model(found, wanted): "it is {found}, not {wanted}", "es {found}, no {wanted}";
    too_many_states(count, most): "it has {count} states, and `max_states` is {most}", "tiene {count} estados, y `max_states` es {most}";
    too_many_nonterminals(count, most):
        "it has {count} nonterminals, and `max_states` is {most}", "tiene {count} no terminales, y `max_states` es {most}";

    has_several_starts(states): "it has several start states: {states}", "tiene varios estados iniciales: {states}";
    has_empty_move(from, to): "there is an empty move from {from} to {to}", "hay una transición vacía de {from} a {to}";
    has_long_label(from, label):
        "a move from {from} reads `{label}`, which is more than one symbol", "una transición de {from} lee `{label}`, que es más de un símbolo";
    has_two_targets(from, symbol, first, second):
        "on `{symbol}`, {from} moves both to {first} and to {second}", "con `{symbol}`, {from} pasa tanto a {first} como a {second}";
    lacks_move(state, symbol): "{state} has no move on `{symbol}`", "{state} no tiene transición con `{symbol}`";
    state_unreachable(state): "the state {state} cannot be reached", "el estado {state} es inalcanzable";
    states_equivalent(first, second): "the states {first} and {second} are equivalent", "los estados {first} y {second} son equivalentes";

    rule_at_line(rule, line): "`{rule}` (line {line})", "`{rule}` (línea {line})";
    rule_not_shaped(rule, shapes): "`{rule}` is not of the shape {shapes}", "`{rule}` no es de la forma {shapes}";
    rule_not_linear(rule): "`{rule}` is neither right-linear nor left-linear", "`{rule}` no es lineal por la derecha ni por la izquierda";
    mixes_sides(right, left):
        "{right} is right-linear and {left} is left-linear", "{right} es lineal por la derecha y {left} lo es por la izquierda";
    is_empty_rule(rule): "`{rule}` is an empty rule", "`{rule}` es una regla vacía";
    is_unit_rule(rule): "`{rule}` is a unit rule", "`{rule}` es una regla unitaria";
    rule_does_nothing(rule): "`{rule}` changes nothing", "`{rule}` no cambia nada";
    start_on_right(rule): "`{rule}` has the start symbol on its right side", "`{rule}` tiene el símbolo inicial en su lado derecho";
    derives_no_word(name): "`{name}` derives no word", "`{name}` no deriva ninguna palabra";
    nonterminal_unreachable(name): "`{name}` cannot be reached from the start symbol", "`{name}` es inalcanzable desde el símbolo inicial";
    only_beside_unproductive(name):
        "`{name}` is reached only through rules that derive no word", "a `{name}` solo se llega por reglas que no derivan ninguna palabra";
    terminal_unused(name): "the terminal `{name}` is declared but never used", "el terminal `{name}` se declara pero no se usa";
    is_left_recursive(name, cycle): "`{name}` is left-recursive through {cycle}", "`{name}` es recursivo por la izquierda mediante {cycle}";
    begin_alike(first, second, symbol): "{first} and {second} both begin with `{symbol}`", "{first} y {second} empiezan ambas por `{symbol}`";
    has_two_trees(word, first, second):
        "{word} has two parse trees, {first} and {second}", "{word} tiene dos árboles de derivación, {first} y {second}";
}

// Where a word fails.
phrases! {
    no_move_on(state, symbol, position):
        "{state} has no move on `{symbol}`, symbol {position} of the word", "{state} no tiene transición con `{symbol}`, el símbolo {position} de la palabra";
    ends_without_accepting(state): "it ends in {state}, which does not accept", "termina en {state}, que no es de aceptación";
    none_moves_on(states, symbol, position):
        "none of {states} has a move on `{symbol}`, symbol {position} of the word",
        "ninguno de los estados {states} tiene transición con `{symbol}`, el símbolo {position} de la palabra";
    all_end_without_accepting(states):
        "it can end only in {states}, none of which accepts", "solo puede terminar en {states}, y ninguno es de aceptación";
    no_word_begins(symbol): "no accepted word begins with `{symbol}`", "ninguna palabra aceptada empieza por `{symbol}`";
    no_word_continues(prefix, symbol, position):
        "after {prefix}, no accepted word goes on with `{symbol}`, symbol {position} of the word",
        "tras {prefix}, ninguna palabra aceptada sigue con `{symbol}`, el símbolo {position} de la palabra";
    word_ends_early(): "more symbols are needed", "faltan símbolos";
    expecting(failure, symbols): "{failure}; what can come there is {symbols}", "{failure}; ahí puede ir {symbols}";
}
