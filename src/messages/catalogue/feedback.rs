//! Explanations, repairs, partial credit, and the words of a student's page.

// Explanations.
phrases! {
    with_that_word(trace): "with that word: {trace}", "al leerla: {trace}";
    missing_words(words): "shortest words that it should accept and does not: {words}", "palabras más cortas que debería aceptar y no acepta: {words}";
    extra_words(words): "shortest words that it accepts and should not: {words}", "palabras más cortas que acepta y no debería: {words}";
    slip_empty_word(): "only the empty word is wrong", "solo falla la palabra vacía";
    slip_complement():
        "it is the complement: it accepts just the words that it should reject",
        "es el complementario: acepta justo las palabras que debería rechazar";
    slip_reverse():
        "it is the reverse: it accepts the right words written backwards",
        "es el inverso: acepta las palabras correctas escritas al revés";
    slip_foreign_symbol(symbol):
        "it uses `{symbol}`, which is not a symbol of the exercise", "usa `{symbol}`, que no es un símbolo del ejercicio";
    slip_only_foreign_symbol(symbol):
        "only words with a foreign symbol are wrong: `{symbol}` is not a symbol of the exercise",
        "solo fallan las palabras con un símbolo ajeno: `{symbol}` no es un símbolo del ejercicio";
}

// Repairs.
phrases! {
    to_mend_it(repair): "to get the right language: {repair}", "para obtener el lenguaje correcto: {repair}";
    two_edits(first, second): "{first}; and {second}", "{first}; y {second}";
    should_be_accepting(state): "{state} should be an accepting state", "{state} debería ser un estado de aceptación";
    should_not_be_accepting(state): "{state} should not be an accepting state", "{state} no debería ser un estado de aceptación";
    should_be_start(state): "the start state should be {state}", "el estado inicial debería ser {state}";
    add_move(from, symbol, to): "there should be a move from {from} on {symbol} to {to}", "debería haber una transición de {from} a {to} con `{symbol}`";
    remove_move(from, symbol, to): "the move from {from} on {symbol} to {to} should be removed", "sobra la transición de {from} a {to} con `{symbol}`";
    redirect_move(from, symbol, new, old):
        "the move from {from} on {symbol} should go to {new}, not to {old}",
        "la transición de {from} con `{symbol}` debería ir a {new}, no a {old}";
    relabel_move(from, to, new, old):
        "the move from {from} to {to} should read `{new}`, not `{old}`", "la transición de {from} a {to} debería leer `{new}`, no `{old}`";
    add_dead_state(state): "the missing moves should go to a new state {state} that never accepts", "las transiciones que faltan deberían ir a un nuevo estado {state} que nunca acepte";
    should_be_start_symbol(name): "the start symbol should be `{name}`", "el símbolo inicial debería ser `{name}`";
    add_rule(rule): "the rule `{rule}` should be added", "falta la regla `{rule}`";
    remove_rule(rule): "the rule `{rule}` should be removed", "sobra la regla `{rule}`";
    change_rule(old, new): "the rule `{old}` should be `{new}`", "la regla `{old}` debería ser `{new}`";
}

// Marks.
phrases! {
    partial_credit(percent, reason): "partial credit of {percent}%, because {reason}", "puntuación parcial del {percent} %, porque {reason}";
    bare_credit(percent): "partial credit of {percent}%", "puntuación parcial del {percent} %";
    no_credit_for_trivial(): "it accepts every word or none", "acepta todas las palabras o ninguna";
    no_credit_for_stub(): "it reads no symbol", "no lee ningún símbolo";
    no_credit_for_form(): "the form is wrong too", "la forma también es incorrecta";
    credit_for_one_edit(): "one edit would give the right language", "un solo cambio daría el lenguaje correcto";
    credit_for_two_edits(): "two edits would give the right language", "dos cambios darían el lenguaje correcto";
    credit_for_slip(): "one classic slip explains all that is wrong", "un único despiste típico explica todo el error";
    credit_for_agreement(percent):
        "it agrees with the right language by {percent}% at an average length, and earns nine tenths of that",
        "coincide con el lenguaje correcto en un {percent} % de media por longitud, y obtiene nueve décimas de ello";
    credit_for_form_repair(): "the language is right, and a small edit would give it the form", "el lenguaje es correcto, y un pequeño cambio le daría la forma pedida";
    credit_for_notation(): "only the notation is at fault", "solo falla la notación";
    no_credit_for_copy(): "it is the model of the question, so it earns nothing", "es el modelo del enunciado, así que no puntúa";
    reduced_for_form(reason): "{reason}, reduced as the form is wrong too", "{reason}, reducida porque la forma también es incorrecta";
    capped_for_likely(reason):
        "{reason}, kept below what a likely correct answer earns", "{reason}, sin llegar a lo que obtiene una respuesta probablemente correcta";
    set_by_hand(): "the mark was set by the instructor", "la nota la ha fijado el profesorado";
}

// Pages and logs.
phrases! {
    heading_feedback(): "Feedback", "Corrección";
    heading_exercise(): "Exercise", "Ejercicio";
    heading_verdict(): "Verdict", "Veredicto";
    heading_score(): "Score", "Nota";
    heading_details(): "Details", "Detalles";
    heading_total(): "Total", "Total";
    heading_source(file): "Source of {file}", "Contenido de {file}";
    heading_state(): "State", "Estado";
    heading_reads(): "Reads", "Lee";
    heading_goes_to(): "Goes to", "Pasa a";
    mark_pending(): "pending", "pendiente";
    caption_diagram(): "State diagram", "Diagrama de estados";
    caption_path(word): "The thick line is the path of {word}.", "La línea gruesa es el camino de {word}.";
    caption_table():
        "→ marks the start and * an accepting state.",
        "→ marca el estado inicial y * los de aceptación.";
}
