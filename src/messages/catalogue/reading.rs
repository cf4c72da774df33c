//! What the readers find in a file.

phrases! {
    at_line(line, text): "line {line}: {text}", "línea {line}: {text}";
    a_pdf(): "a PDF", "un PDF";
    an_image(): "an image", "una imagen";
    an_rtf_document(): "an RTF document", "un documento RTF";
    a_word_document(): "a Word or other office document", "un documento de Word o similar";
    an_archive(): "an archive", "un archivo comprimido";
    a_java_object(): "a file from JFLAP 3 or older", "un fichero de JFLAP 3 o anterior";
    a_web_page(): "a web page", "una página web";
    a_turing_machine(): "a Turing machine", "una máquina de Turing";
    a_mealy_machine(): "a Mealy machine", "una máquina de Mealy";
    a_moore_machine(): "a Moore machine", "una máquina de Moore";

    near_choice(): "labels such as `0,1` read as a choice", "las etiquetas como `0,1` leídas como alternativas";
    near_blank(): "blanks and other separators ignored", "los espacios y otros separadores ignorados";
    near_empty_word(): "what looks like the empty word read as such", "lo que parece la palabra vacía leído como tal";
    near_start(): "S as the start symbol", "S como símbolo inicial";
    near_operator(): "signs such as `+` and `|` in their other meaning", "los signos como `+` y `|` en su otro sentido";
    near_stack_bottom(): "its own symbol as the bottom of the stack", "su propio símbolo como fondo de la pila";
    near_stand_in(): "stand-ins such as `e` for ε and `U` for ∪ read as those signs", "los sustitutos como `e` por ε y `U` por ∪ leídos como esos signos";
    near_prose(): "captions, comments and punctuation left out", "los rótulos, los comentarios y la puntuación omitidos";
    near_split(): "names such as `S0` read as several symbols", "los nombres como `S0` leídos como varios símbolos";
    near_join(): "the exercise's long symbols, such as `id`, read whole", "los símbolos largos del ejercicio, como `id`, leídos enteros";
    near_stack_order(): "the top of the stack written on the right", "la cima de la pila escrita a la derecha";
    near_empty_start(): "a stack that starts empty", "la pila vacía al empezar";
    near_without_empty_word(): "the convention that this normal form leaves out the empty word", "el convenio de que esta forma normal excluye la palabra vacía";
    near_acceptance(): "acceptance by empty stack in place of final state, or the reverse", "la aceptación por pila vacía en lugar de por estado final, o al revés";
    near_brackets(): "brackets and dots in their other meaning", "los corchetes, las llaves y los puntos en su otro sentido";
    expected_sign(sign): "`{sign}` is expected here", "aquí se esperaba `{sign}`";
    expected_name(): "a name is expected here", "aquí se esperaba un nombre";
    never_closed(): "this is never closed", "esto no se cierra nunca";
    field_is_wrong(field): "`{field}` is missing, or is not what it should be", "`{field}` falta, o no es lo que debería";
    key_is_repeated(key): "`{key}` stands twice", "`{key}` aparece dos veces";
    not_followed(what): "`{what}` is not followed; write out what it stands for", "`{what}` no se interpreta; escribe lo que representa";
    arrow_is_astray(): "this arrow does not lead from one state to another", "esta flecha no va de un estado a otro";
    row_does_not_fit(): "this row has another number of cells than the first", "esta fila no tiene tantas celdas como la primera";
    an_undirected_graph(): "an undirected graph", "un grafo no dirigido";
    a_drawing_of(tool): "a drawing from {tool}", "un dibujo de {tool}";
    a_program_for(library): "a program for {library}", "un programa para {library}";
    a_notebook(): "a Jupyter notebook", "un cuaderno de Jupyter";
    other_json(): "JSON in no layout that is known", "JSON sin un formato conocido";
    other_latex(): "a LaTeX document with no automaton in TikZ or in a table", "un documento LaTeX sin autómata en TikZ ni en tabla";
    a_file_of_type(tool, kind): "a {tool} file of type `{kind}`", "un fichero de {tool} de tipo `{kind}`";
    near_root(): "the nonterminal that no other rule uses as the start symbol", "el no terminal que ninguna otra regla usa como símbolo inicial";
    near_spelling(): "states such as `Q0` and `q₀` taken for one", "los estados como `Q0` y `q₀` tomados por uno solo";
    near_except_empty_word(): "the empty word left out", "la palabra vacía excluida";
    near_same_left(): "an empty left side taken for the one above", "un lado izquierdo vacío tomado por el de arriba";
    near_halting(): "acceptance by stopping", "la aceptación por parada";
    near_output_from_head(): "the output read from the head to the next blank", "la salida leída desde el cabezal hasta el siguiente blanco";
    near_first_output(): "the first state's output left out", "la salida del primer estado omitida";
    near_blank_sign(): "its own sign taken for the blank", "su propio signo tomado por el blanco";
    a_machine_for(site): "a Turing machine for {site}", "una máquina de Turing para {site}";
}

// Any file.
diagnostics! {
    Error empty_file(): "the file is empty", "el fichero está vacío";
    Error only_comments(): "the file has nothing but comments", "el fichero solo contiene comentarios";
    Error file_too_large(limit): "the file is larger than {limit} MiB", "el fichero ocupa más de {limit} MiB";
    Error not_text(kind): "this is {kind}", "esto es {kind}",
        help "hand in the model itself, as plain text or a JFLAP file",
        "entrega el propio modelo, como texto plano o fichero de JFLAP";
    Error binary_file(): "this is a binary file, not text", "esto es un fichero binario, no de texto",
        help "save it as plain text", "guárdalo como texto plano";
    Error damaged_text(encoding): "the text is not valid {encoding}", "el texto no es {encoding} válido",
        help "save it again as UTF-8", "guárdalo de nuevo como UTF-8";
    Error not_a_model():
        "this is not an automaton, a grammar or a regular expression",
        "esto no es un autómata, una gramática ni una expresión regular",
        help "a rule looks like `S -> a S`, and an expression with no operator needs a file name ending in `.re`",
        "una regla se escribe `S -> a S`, y una expresión sin operadores necesita un nombre acabado en `.re`";
    Error captioned_listing():
        "this is a listing with captions, not a format that can be read",
        "esto es un listado con rótulos, no un formato que se pueda leer",
        help "remove the captions, or begin such lines with `//`",
        "quita los rótulos, o empieza esas líneas con `//`";
    Error broken_header():
        "the file is cut short, or the counts in its header do not fit the lines that follow",
        "el fichero está incompleto, o los recuentos de su cabecera no cuadran con las líneas siguientes",
        help "check each count, and that the rows or productions are there",
        "revisa cada recuento, y que estén las filas o las producciones";
    Error transition_function():
        "this is a transition function, which does not say where to start and accept",
        "esto es una función de transición, que no dice dónde empezar ni aceptar",
        help "write `start: p`, `accept: q` and moves such as `p -a-> q`",
        "escribe `start: p`, `accept: q` y transiciones como `p -a-> q`";
    Error unknown_header():
        "the lines above the productions are not a known header",
        "las líneas anteriores a las producciones no son una cabecera conocida",
        help "remove them, or begin them with `//`", "quítalas, o empiézalas con `//`";
    Error unsupported_model(kind): "this is {kind}, which is not read in this format", "esto es {kind}, que no se lee en este formato",
        help "save it with JFLAP 7, or type it with moves such as `p -a / b, R-> q`",
        "guárdalo con JFLAP 7, o escríbelo con transiciones como `p -a / b, R-> q`";
    Error too_deep(limit): "the nesting is deeper than {limit} levels", "hay más de {limit} niveles de anidamiento";
    Warning undeclared_symbol(symbol):
        "the symbol `{symbol}` is not in the declared alphabet",
        "el símbolo `{symbol}` no está en el alfabeto declarado",
        help "add it to the alphabet, or correct it", "añádelo al alfabeto, o corrígelo";
    Warning encoding_guessed(symbol):
        "the file is not UTF-8, so the symbol `{symbol}` is a guess", "el fichero no es UTF-8, así que el símbolo `{symbol}` es una suposición",
        help "save it as UTF-8", "guárdalo como UTF-8";
    Warning count_missing(): "the count before these lines is missing", "falta el recuento antes de estas líneas",
        help "add a line that says how many there are", "añade una línea que diga cuántas son";
    Warning comment_or_symbols():
        "this is read as a comment, though `/` is a symbol",
        "esto se lee como comentario, aunque `/` es un símbolo",
        help "write `/ /` for two symbols", "escribe `/ /` si son dos símbolos";
    Warning empty_language(): "the language is empty: no word is accepted", "el lenguaje es vacío: no se acepta ninguna palabra";
}

// Automata.
diagnostics! {
    Error start_undefined(state): "the start state `{state}` is not defined", "el estado inicial `{state}` no está definido",
        help "define it, or name another start state", "defínelo, o indica otro estado inicial";
    Error state_undefined(state): "the state `{state}` is used but not defined", "el estado `{state}` se usa pero no está definido",
        help "define it, even if it has no moves", "defínelo, aunque no tenga transiciones";
    Error state_defined_twice(state): "the state `{state}` is defined twice", "el estado `{state}` está definido dos veces",
        help "keep one definition, with all its moves", "deja una sola definición, con todas sus transiciones";
    Error not_a_row(): "this is not the row of a state", "esto no es la fila de un estado",
        help "a row has the state, then 1 if it accepts or else 0, then its moves",
        "una fila lleva el estado, luego 1 si es de aceptación o 0 si no, y luego sus transiciones";
    Error odd_row(state):
        "the row of state `{state}` has a symbol or a target missing",
        "a la fila del estado `{state}` le falta un símbolo o un destino",
        help "each move is a symbol and then its target", "cada transición es un símbolo seguido de su destino";
    Error move_count_missing(state):
        "the row of state `{state}` does not say how many moves it has",
        "la fila del estado `{state}` no dice cuántas transiciones tiene",
        help "put that number third in the row", "pon ese número en tercer lugar";
    Error not_a_move(): "this is not a move", "esto no es una transición",
        help "write the source, the symbol and the target", "escribe el origen, el símbolo y el destino";
    Warning trailing_text(): "text after the last row is ignored", "se ignora el texto tras la última fila",
        help "begin it with `//`", "empiézalo con `//`";
    Warning state_count_wrong(announced, found):
        "the number of states is given as {announced}, but is {found}",
        "el número de estados indicado es {announced}, pero hay {found}",
        help "correct the count, or the rows", "corrige el recuento, o las filas";
    Warning row_count_wrong(state, announced, found):
        "the number of moves from `{state}` is given as {announced}, but is {found}",
        "el número de transiciones de `{state}` indicado es {announced}, pero hay {found}",
        help "correct the count; every move listed is read", "corrige el recuento; se leen todas las transiciones escritas";
    Warning move_count_wrong(announced, found):
        "the number of moves is given as {announced}, but is {found}",
        "el número de transiciones indicado es {announced}, pero hay {found}",
        help "correct the count; every move listed is read", "corrige el recuento; se leen todas las transiciones escritas";
    Warning empty_mark_declared(mark):
        "`{mark}` is in the alphabet, but is read as the empty word",
        "`{mark}` está en el alfabeto, pero se lee como la palabra vacía",
        help "take it out of the alphabet, or write `'{mark}'` for a symbol",
        "quítalo del alfabeto, o escribe `'{mark}'` si es un símbolo";
    Warning second_empty_mark(mark):
        "`{mark}` is read as a symbol, because the file writes the empty word another way",
        "`{mark}` se lee como símbolo, porque el fichero escribe la palabra vacía de otro modo",
        help "use one sign for the empty word", "usa un solo signo para la palabra vacía";
    Warning long_symbol(symbol):
        "`{symbol}` is read as one symbol", "`{symbol}` se lee como un solo símbolo",
        help "give each symbol a move of its own", "escribe una transición para cada símbolo";
    Warning no_accepting_state():
        "no state accepts, so the language is empty", "ningún estado es de aceptación, así que el lenguaje es vacío",
        help "mark the accepting states", "marca los estados de aceptación";
    Warning no_accepting_state_in_pda():
        "no state accepts, so the language is empty", "ningún estado es de aceptación, así que el lenguaje es vacío",
        help "mark the accepting states: acceptance is by final state, not by empty stack",
        "marca los estados de aceptación: se acepta por estado final, no por pila vacía";
    Warning pop_never_pushed(symbol, bottom):
        "`{symbol}` is popped but never pushed", "`{symbol}` se desapila pero nunca se apila",
        help "the stack starts with `{bottom}` alone", "la pila empieza solo con `{bottom}`";
}

// Grammars.
diagnostics! {
    Error not_a_production(): "this is not a production", "esto no es una producción",
        help "write it as `A -> a B`, or begin the line with `//`", "escríbela como `A -> a B`, o empieza la línea con `//`";
    Error second_arrow(): "this production has a second arrow", "esta producción tiene una segunda flecha",
        help "put each production on its own line, or put the arrow in quotes",
        "pon cada producción en su propia línea, o pon la flecha entre comillas";
    Error no_productions(): "the grammar has no productions", "la gramática no tiene producciones";
    Error not_context_free(kind, left):
        "this is a type {kind} grammar, not a context-free one: `{left}` is on a left side",
        "esta gramática es de tipo {kind}, no independiente del contexto: `{left}` está en un lado izquierdo",
        help "each left side must be one nonterminal", "cada lado izquierdo debe ser un solo no terminal";
    Error terminal_and_nonterminal(name):
        "`{name}` is both a terminal and a nonterminal", "`{name}` es a la vez terminal y no terminal",
        help "rename the nonterminal", "cambia el nombre del no terminal";
    Warning undeclared_nonterminal(name):
        "the nonterminal `{name}` is not declared", "el no terminal `{name}` no está declarado",
        help "add it to the list of nonterminals", "añádelo a la lista de no terminales";
    Warning list_count_wrong(announced, found):
        "the length of this list is given as {announced}, but is {found}",
        "la longitud indicada para esta lista es {announced}, pero es {found}",
        help "correct the count", "corrige el recuento";
    Warning production_count_wrong(announced, found):
        "the number of productions is given as {announced}, but is {found}",
        "el número de producciones indicado es {announced}, pero hay {found}",
        help "correct the count; every production listed is read", "corrige el recuento; se leen todas las producciones escritas";
    Warning no_rules(name):
        "the nonterminal `{name}` has no rules, so it derives nothing",
        "el no terminal `{name}` no tiene reglas, así que no deriva nada",
        help "give it a rule, or correct its name", "dale una regla, o corrige su nombre";
    Warning start_is_not_s(start):
        "the start symbol is `{start}`, because it comes first, and not `S`",
        "el símbolo inicial es `{start}`, por ir primero, y no `S`",
        help "if `S` is meant, put it first", "si debe ser `S`, ponlo el primero";
    Warning empty_alternative():
        "an alternative with nothing in it is ignored", "se ignora una alternativa en blanco",
        help "write `~` or `ε` for the empty word", "escribe `~` o `ε` para la palabra vacía";
    Warning typed_empty_word(text):
        "`{text}` is read as it is spelt, not as the empty word",
        "`{text}` se lee tal como está escrito, no como la palabra vacía",
        help "write the empty word as `~` or `ε` throughout", "escribe siempre la palabra vacía como `~` o `ε`";
    Warning empty_mark_inside(mark):
        "`{mark}` beside other symbols is the empty word, and adds nothing",
        "`{mark}` junto a otros símbolos es la palabra vacía, y no añade nada",
        help "remove it, or write `'{mark}'` for a terminal", "quítalo, o escribe `'{mark}'` si es un terminal";
    Warning closing_semicolon():
        "this `;` is read as the end of the rule", "este `;` se lee como el final de la regla",
        help "write `';'` for a terminal", "escribe `';'` si es un terminal";
    Warning semicolon_is_a_terminal():
        "this `;` is read as a terminal, since another stands inside a rule",
        "este `;` se lee como terminal, porque hay otro dentro de una regla",
        help "write `';'` for each terminal, or close no rule with `;`", "escribe `';'` para cada terminal, o no cierres las reglas con `;`";
    Warning name_or_symbols(name):
        "`{name}` is read as one nonterminal, though it could be several symbols",
        "`{name}` se lee como un solo no terminal, aunque podría ser varios símbolos",
        help "put blanks between symbols", "separa los símbolos con espacios";
}

// Regular expressions.
diagnostics! {
    Error operand_missing(): "an operand is missing here", "aquí falta un operando";
    Error union_operand_missing(): "this union has nothing after it", "a esta unión le falta el segundo operando",
        help "write `aa*` for one or more", "escribe `aa*` para una o más repeticiones";
    Error bracket_unopened(): "this bracket closes nothing", "este paréntesis no cierra nada";
    Error bracket_unclosed(): "a bracket is never closed", "hay un paréntesis sin cerrar";
    Error second_expression(): "there is more than one expression", "hay más de una expresión",
        help "keep one, and begin other lines with `//`", "deja una sola, y empieza las demás líneas con `//`";
    Error foreign_operator(sign): "`{sign}` is not an operator here", "`{sign}` no es un operador aquí",
        help "use `( )`, `+`, `*`, `?` and `^+`, or write `'{sign}'` for a symbol",
        "usa `( )`, `+`, `*`, `?` y `^+`, o escribe `'{sign}'` si es un símbolo";
    Warning dot_is_a_symbol(): "`.` is read as a symbol", "`.` se lee como un símbolo",
        help "write operands side by side to concatenate them", "para concatenar, escribe los operandos seguidos";
}

// JFLAP.
diagnostics! {
    Error xml_dtd(): "XML with a DTD is not read", "no se lee XML con DTD",
        help "save the file again from JFLAP", "guarda el fichero de nuevo desde JFLAP";
    Error xml_cut_short(): "the XML is cut short", "el XML está incompleto",
        help "save the file again from JFLAP", "guarda el fichero de nuevo desde JFLAP";
    Error xml_malformed(): "the XML is not well formed", "el XML está mal formado",
        help "save the file again from JFLAP", "guarda el fichero de nuevo desde JFLAP";
    Error not_jflap(): "this XML is not a JFLAP file", "este XML no es un fichero de JFLAP";
    Error not_a_number(text): "the coordinate `{text}` is not a number", "la coordenada `{text}` no es un número";
    Error state_id_repeated(id): "the state id `{id}` is repeated, or is not an integer", "el identificador de estado `{id}` está repetido, o no es un entero";
    Error state_id_unknown(id): "no state has the id `{id}`", "ningún estado tiene el identificador `{id}`";
    Error no_states(): "the automaton has no states, and so no initial state", "el autómata no tiene estados, ni por tanto estado inicial";
    Error no_initial_state(): "the automaton has no initial state", "el autómata no tiene estado inicial",
        help "right-click a state in JFLAP and tick Initial", "en JFLAP, haz clic derecho en un estado y marca Initial";
    Error no_start_variable(): "the grammar has no start variable", "la gramática no tiene variable inicial";
    Error no_expression(): "the expression is empty", "la expresión está vacía";
    Error range_too_short(label):
        "JFLAP cannot run `{label}`: it takes `[` for the start of a range",
        "JFLAP no puede ejecutar `{label}`: toma `[` como el inicio de un rango",
        help "a range looks like `[a-z]`, and works in finite automata only",
        "un rango se escribe `[a-z]`, y solo funciona en autómatas finitos";
    Error misplaced_empty_word():
        "JFLAP does not allow `!` beside another operand", "JFLAP no admite `!` junto a otro operando",
        help "remove it, or write `(!)`", "quítalo, o escribe `(!)`";
    Warning xml_cdata(): "JFLAP ignores text in a CDATA section", "JFLAP ignora el texto de una sección CDATA",
        help "write it as plain text", "escríbelo como texto normal";
    Warning several_initial_states(state):
        "several states are initial, and JFLAP keeps only `{state}`",
        "hay varios estados iniciales, y JFLAP solo conserva `{state}`";
    Warning label_is_a_sequence(label):
        "the label `{label}` reads all its characters in a row; it is not a choice",
        "la etiqueta `{label}` lee todos sus caracteres seguidos; no es una alternativa",
        help "draw one transition for each symbol", "dibuja una transición para cada símbolo";
    Warning label_is_not_an_expression(label):
        "the label `{label}` reads all its characters in a row; it is not an expression",
        "la etiqueta `{label}` lee todos sus caracteres seguidos; no es una expresión",
        help "draw one transition for each symbol", "dibuja una transición para cada símbolo";
    Warning odd_range(label, low, high):
        "JFLAP reads `{label}` as the characters from `{low}` to `{high}`",
        "JFLAP lee `{label}` como los caracteres de `{low}` a `{high}`",
        help "write one range to a transition, such as `[a-z]`", "escribe un solo rango por transición, como `[a-z]`";
    Warning blank_is_a_symbol(text):
        "the blank in `{text}` is a symbol to JFLAP", "el espacio de `{text}` es un símbolo para JFLAP",
        help "delete it", "bórralo";
    Warning comma_is_a_symbol(text):
        "the comma in `{text}` is a stack symbol to JFLAP", "la coma de `{text}` es un símbolo de pila para JFLAP",
        help "write the symbols side by side", "escribe los símbolos seguidos";
    Warning typed_empty_in_jflap(text):
        "JFLAP reads the typed `{text}` as ordinary symbols, not as the empty word",
        "JFLAP lee el `{text}` tecleado como símbolos normales, no como la palabra vacía",
        help "leave the field empty", "deja el campo vacío";
    Warning bar_is_a_symbol(): "`|` is a terminal to JFLAP", "`|` es un terminal para JFLAP",
        help "put each alternative in a row of its own", "pon cada alternativa en su propia fila";
    Warning left_side_missing(): "JFLAP leaves out a row with no left side", "JFLAP descarta una fila sin lado izquierdo",
        help "repeat the nonterminal in each row", "repite el no terminal en cada fila";
    Warning letter_in_jflap_expression(sign):
        "`{sign}` is an ordinary symbol in a JFLAP expression", "`{sign}` es un símbolo normal en una expresión de JFLAP",
        help "JFLAP has only `+`, `*`, brackets, and `!` for the empty word",
        "JFLAP solo tiene `+`, `*`, paréntesis, y `!` para la palabra vacía";
    Warning not_the_stack_bottom(symbol, bottom):
        "the stack starts with `{bottom}`, not with `{symbol}`", "la pila empieza con `{bottom}`, no con `{symbol}`",
        help "write `{bottom}`", "escribe `{bottom}`";
    Warning stack_bottom_assumed():
        "the file names no bottom of the stack, so `Z` is taken", "el fichero no indica el fondo de la pila, así que se toma `Z`";
}

// Automata as lists, tables and pictures.
diagnostics! {
    Error malformed(format, cause): "this cannot be read as {format}: {cause}", "esto no se puede leer como {format}: {cause}";
    Error unread_format(kind): "this is {kind}, which is not read", "esto es {kind}, que no se lee",
        help "export the model for JFLAP or as a Graphviz `digraph`, or type it with moves such as `p -a-> q`",
        "exporta el modelo para JFLAP o como `digraph` de Graphviz, o escríbelo con transiciones como `p -a-> q`";
    Error merge_conflict(): "the file has the marks of a merge conflict", "el fichero tiene las marcas de un conflicto de fusión",
        help "keep one version, and delete the lines with `<<<<<<<`, `=======` and `>>>>>>>`", "deja una versión y borra las líneas con `<<<<<<<`, `=======` y `>>>>>>>`";
    Warning drawn_apart(count, reading): "{count} automata are drawn apart, and {reading}", "hay {count} autómatas dibujados por separado, y {reading}",
        help "draw only one, or join them with ε-moves from one start", "dibuja solo uno, o únelos con transiciones ε desde un estado inicial";
    Warning tilde_is_no_complement(): "`~` is read as the empty word, and not as a complement", "`~` se lee como la palabra vacía, no como un complemento";
    Error several_models(): "a second model begins here", "aquí empieza un segundo modelo",
        help "give each a file of its own", "pon cada uno en su propio fichero";
    Error no_start_state(example): "no state is marked as the start", "ningún estado está marcado como inicial",
        help "mark one, as in `{example}`", "marca uno, como en `{example}`";
    Error several_start_states(): "this kind of machine has only one start state", "este tipo de máquina tiene un solo estado inicial";
    Error move_unreadable(example): "this is neither a move nor a line of the header", "esto no es una transición ni una línea de la cabecera",
        help "a move looks like `{example}`", "una transición se escribe `{example}`";
    Error unlabelled_arrow(): "this arrow has no label", "esta flecha no tiene etiqueta",
        help "write its symbols, or `ε` for an empty move", "escribe sus símbolos, o `ε` si es una transición vacía";
    Error label_unreadable(label): "the label `{label}` is not a list of symbols", "la etiqueta `{label}` no es una lista de símbolos",
        help "write `a, b` for a choice, `a, X / Y X` in a pushdown automaton, and quotes around a long symbol",
        "escribe `a, b` para elegir, `a, X / Y X` en un autómata de pila, y comillas en un símbolo largo";
    Warning label_is_a_word(label): "`{label}` is read as symbols in a row", "`{label}` se lee como varios símbolos seguidos",
        help "write commas for a choice, or `'{label}'` for one symbol", "pon comas para elegir, o `'{label}'` si es un solo símbolo";
    Warning undeclared_state(state): "the state `{state}` is not in the list of states", "el estado `{state}` no está en la lista de estados";
    Warning state_without_moves(state): "no move leads to or from `{state}`", "ninguna transición entra en `{state}` ni sale de él",
        help "check its spelling", "revisa cómo está escrito";
    Error unknown_value(value, known): "`{value}` is not one of {known}", "`{value}` no es uno de {known}";
}

// Everyday notation.
diagnostics! {
    Error needs_alphabet(sign): "`{sign}` stands for the symbols of an alphabet, and none is known", "`{sign}` representa los símbolos de un alfabeto, y no se conoce ninguno",
        help "set `alphabet` in the assignment, or give `--alphabet`", "indica `alphabet` en la tarea, o usa `--alphabet`";
    Error bad_count(count, most): "`{count}` is not a number of times from 0 to {most}", "`{count}` no es un número de veces entre 0 y {most}";
    Warning set_or_count(braces): "`{braces}` is read as a set of symbols, and not as a number of times", "`{braces}` se lee como un conjunto de símbolos, no como un número de veces";
    Warning plus_both_ways(): "this `+` is read as one or more, and the others as union", "este `+` se lee como una o más veces, y los demás como unión",
        help "write `^+` for one or more", "escribe `^+` para una o más veces";
    Warning caption_left_out(caption): "`{caption}` is taken for a caption, and left out", "`{caption}` se toma por un rótulo, y se omite",
        help "begin such a line with `//`", "empieza esas líneas con `//`";
}

// Turing, Mealy and Moore machines.
diagnostics! {
    Error needs_input_alphabet(): "a Turing machine does not show which of its symbols are input", "una máquina de Turing no indica cuáles de sus símbolos son de entrada",
        help "set `alphabet` in the assignment, or give `--alphabet`", "indica `alphabet` en la tarea, o usa `--alphabet`";
    Error not_comparable(found, wanted): "this is {found}, and the exercise is about {wanted}", "esto es {found}, y el ejercicio trata de {wanted}";
    Error bad_tapes(most): "a machine has from 1 to {most} tapes, and each move has a part for each", "una máquina tiene de 1 a {most} cintas, y cada transición una parte para cada una";
    Error bad_tape_move(label): "`{label}` is not a move of a Turing machine", "`{label}` no es una transición de una máquina de Turing",
        help "a move reads one symbol, writes one, and goes `L`, `R` or `S`, as in `a / b, R`", "una transición lee un símbolo, escribe uno y va a `L`, `R` o `S`, como en `a / b, R`";
    Error tape_variable(label): "`{label}` uses one of JFLAP's variables, which are not read", "`{label}` usa una variable de JFLAP, que no se lee",
        help "give each symbol a transition of its own", "escribe una transición para cada símbolo";
    Error block_contains_itself(name): "the block `{name}` contains itself", "el bloque `{name}` se contiene a sí mismo";
    Warning moves_from_accepting(state): "the machine stops in {state}, which accepts, so its moves are never taken", "la máquina se detiene en {state}, que es final, así que sus transiciones nunca se toman";
    Warning wildcard_is_a_choice(): "this `~` or `!` overlaps another move, and is taken as a choice; JFLAP would never take it", "este `~` o `!` se solapa con otra transición y se toma como alternativa; JFLAP nunca la tomaría";
    Error transducer_has_choice(state): "{state} has an empty label, or two of which one begins the other", "{state} tiene una etiqueta vacía, o dos de las que una es prefijo de la otra",
        help "a Mealy or Moore machine must be deterministic", "una máquina de Mealy o de Moore debe ser determinista";
    Warning output_copy_differs(state): "JFLAP would not give the output that {state} has, but the copy of it on a transition", "JFLAP no daría la salida que tiene {state}, sino su copia en una transición",
        help "open the file in JFLAP, set the output again and save", "abre el fichero en JFLAP, vuelve a escribir la salida y guárdalo";
}
