//! Explanations, repairs, partial credit, and the words of a student's page.

// Explanations.
phrases! {
    with_the_word(word, trace): "with {word}: {trace}", "con {word}: {trace}";
    more_missing_words(words): "it also rejects these words of the language: {words}", "también rechaza estas palabras del lenguaje: {words}";
    more_extra_words(words): "it also accepts these words, and should not: {words}", "también acepta estas palabras, y no debería: {words}";
    besides(fault, other): "{fault}. Besides, {other}", "{fault}. Además, {other}";
    only_notation(reading): "only the notation is at fault: {reading}", "solo falla la notación: {reading}";
    slip_and_cause(slip, cause): "{slip}: {cause}", "{slip}: {cause}";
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

// Diagnoses, which speak to the student.
phrases! {
    your_automaton(): "your automaton", "tu autómata";
    your_grammar(): "your grammar", "tu gramática";
    your_expression(): "your expression", "tu expresión";
    your_machine(): "your machine", "tu máquina";
    you_accept(subject, word): "{subject} accepts {word}, which is not in the language", "{subject} acepta {word}, que no pertenece al lenguaje";
    you_reject(subject, word): "{subject} rejects {word}, which is in the language", "{subject} rechaza {word}, que pertenece al lenguaje";
    gets_in_by(fault, part): "{fault}. It gets in through {part}: look there first", "{fault}. Se cuela por {part}: empieza por revisar ahí";
    the_rule(rule): "the rule `{rule}`", "la regla `{rule}`";
    the_part(part): "the part `{part}`", "la parte `{part}`";
    the_move(label, from, to): "the move `{label}` from {from} to {to}", "la transición `{label}` de {from} a {to}";
    cannot_tell_apart(first, second, states):
        "your automaton cannot tell {first} from {second}, as both lead to {states}",
        "tu autómata no distingue {first} de {second}, porque las dos llevan a {states}";
    so_rejects_both(confusion, right, wrong):
        "{confusion}. It has to: {right} is in the language and {wrong} is not, and yet it rejects both. Find the move that brings the two together",
        "{confusion}. Tiene que distinguirlas: {right} pertenece al lenguaje y {wrong} no, pero rechaza las dos. Busca la transición que las junta";
    so_accepts_both(confusion, right, wrong):
        "{confusion}. It has to: {right} is in the language and {wrong} is not, and yet it accepts both. Find the move that brings the two together",
        "{confusion}. Tiene que distinguirlas: {right} pertenece al lenguaje y {wrong} no, pero acepta las dos. Busca la transición que las junta";
    so_rejects_both_after(confusion, suffix, right, wrong):
        "{confusion}. It has to: with {suffix} after them, {right} is in the language and {wrong} is not, and yet it rejects both. Find the move that brings the two together",
        "{confusion}. Tiene que distinguirlas: al añadirles {suffix}, {right} pertenece al lenguaje y {wrong} no, pero rechaza las dos. Busca la transición que las junta";
    so_accepts_both_after(confusion, suffix, right, wrong):
        "{confusion}. It has to: with {suffix} after them, {right} is in the language and {wrong} is not, and yet it accepts both. Find the move that brings the two together",
        "{confusion}. Tiene que distinguirlas: al añadirles {suffix}, {right} pertenece al lenguaje y {wrong} no, pero acepta las dos. Busca la transición que las junta";
    is_trapped(word, states):
        "after {word} your automaton is in {states}, and no way leads from there to an accepting state",
        "tras leer {word}, tu autómata está en {states}, y desde ahí no se llega a ningún estado de aceptación";
    lacks_a_move(word, states, symbol):
        "after {word} your automaton is in {states}, where it has no move on `{symbol}`",
        "tras leer {word}, tu autómata está en {states}, donde no tiene transición con `{symbol}`";
    cannot_begin(states, symbol):
        "your automaton starts in {states}, where it has no move on `{symbol}`",
        "tu autómata empieza en {states}, donde no tiene transición con `{symbol}`";
    cannot_go_on(word): "your automaton accepts no word that begins with {word}", "tu autómata no acepta ninguna palabra que empiece por {word}";
    so_rejects(cause, word): "{cause}. So it rejects {word}, which is in the language. Either a move is missing there, or an earlier one leads astray", "{cause}. Por eso rechaza {word}, que pertenece al lenguaje. O falta ahí una transición, o una anterior va adonde no debe";
    rejects_in(word, state):
        "your automaton rejects {word}, which is in the language: it ends in {state}, which does not accept. Either {state} should accept, or the word should end elsewhere",
        "tu autómata rechaza {word}, que pertenece al lenguaje: termina en {state}, que no es de aceptación. O {state} debería serlo, o la palabra debería acabar en otro estado";
    rejects_in_all(word, states):
        "your automaton rejects {word}, which is in the language: it can end in {states}, none of which accepts. Either one of them should, or the word should reach another state",
        "tu autómata rechaza {word}, que pertenece al lenguaje: puede terminar en {states}, y ninguno es de aceptación. O alguno debería serlo, o la palabra debería llegar a otro estado";
    ends_inside_a_label(word):
        "your automaton rejects {word}, which is in the language: it ends halfway through a move that reads several symbols",
        "tu autómata rechaza {word}, que pertenece al lenguaje: termina a mitad de una transición que lee varios símbolos";
    accepts_in(word, states):
        "your automaton accepts {word}, which is not in the language: it ends in {states}, marked as accepting. Either that mark is wrong, or the word should not get there",
        "tu autómata acepta {word}, que no pertenece al lenguaje: termina en {states}, de aceptación. O sobra esa marca, o la palabra no debería llegar ahí";
    stuck_before(state, stack, symbol):
        "it is stuck in {state} with `{stack}` on the stack, and no move to read `{symbol}`",
        "se bloquea en {state} con `{stack}` en la pila, sin transición para leer `{symbol}`";
    stuck_at_the_end(state, stack):
        "it has read all, and stops in {state} with `{stack}` on the stack, without accepting",
        "lo ha leído todo, y se queda en {state} con `{stack}` en la pila, sin aceptar";
}

// Repairs.
phrases! {
    to_mend_it(repair): "to get the right language: {repair}", "para obtener el lenguaje correcto: {repair}";
    and_last_edit(earlier, last): "{earlier}; and {last}", "{earlier}; y {last}";
    add_state(state): "there should be a new state {state}", "hace falta un estado nuevo, {state}";
    split_state(state, copy):
        "{state} does two jobs, and should get a copy {copy} with the same moves out",
        "{state} cumple dos funciones, y necesita una copia {copy} con sus mismas transiciones de salida";
    change_part(old, new): "`{old}` should be `{new}`", "`{old}` debería ser `{new}`";
    should_lead_to(step, state): "{step} should go to {state}", "{step} debería ir a {state}";
    should_be_labelled(step, label): "{step} should be `{label}`", "{step} debería ser `{label}`";
    should_be_removed(step): "{step} should be removed", "sobra {step}";
    should_be_added(step): "{step} should be added", "falta {step}";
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
    best_count(count): "your best {count} exercises count", "cuentan tus {count} mejores ejercicios";
    bonuses(ids): "bonus points, beyond the maximum: {ids}", "puntos extra, por encima del máximo: {ids}";
    late_penalty(points): "the total includes {points} for handing in late", "el total incluye {points} por entregar tarde";
    adjusted(points): "the total includes {points}, set by the instructor", "el total incluye {points}, que ha fijado el profesorado";
    heading_part(): "The whole part of the sheet", "El apartado entero";
    heading_source(file): "Source of {file}", "Contenido de {file}";
    heading_state(): "State", "Estado";
    heading_reads(): "Reads", "Lee";
    heading_goes_to(): "Goes to", "Pasa a";
    mark_pending(): "pending", "pendiente";
    caption_diagram(): "State diagram", "Diagrama de estados";
    caption_path(word): "The thick line is the path of {word}.", "La línea gruesa es el camino de {word}.";
    caption_states(states): "Shaded: {states}, where it goes wrong.", "Sombreado: {states}, donde está el fallo.";
    caption_tree(word): "The parse tree of {word}.", "El árbol de derivación de {word}.";
    caption_two_trees(word): "Two parse trees of {word}.", "Dos árboles de derivación de {word}.";
    caption_table():
        "→ marks the start and * an accepting state.",
        "→ marca el estado inicial y * los de aceptación.";
}
