//! Finding a student's files, and opening archives.

phrases! {
    no_file_found(): "no file was found for the exercise", "no se encontró ningún fichero para el ejercicio";
    nothing_handed_in(): "nothing was handed in", "no se ha entregado nada";
    files_left_over(finding, files): "{finding}, but these were not used: {files}", "{finding}, pero estos no se han usado: {files}";
    several_files(files):
        "several files match, with different verdicts, and the best is taken: {files}",
        "varios ficheros coinciden, con veredictos distintos, y se toma el mejor: {files}";
    other_file_passes(file): "the file {file} would pass", "el fichero {file} sería correcto";
    other_file_nearly_passes(file): "the file {file} would pass but for its notation", "el fichero {file} sería correcto salvo por su notación";
    untried_files(files): "the answer may also be in {files}, which could not be tried", "la respuesta también puede estar en {files}, que no se ha podido probar";
    too_many_answers(count, most):
        "{count} different answers are named for the exercise, and at most {most} are compared",
        "hay {count} respuestas distintas con el nombre del ejercicio, y se comparan como mucho {most}";
    only_handed_out(files): "only what was handed out is there: {files}", "solo está lo que se repartió: {files}";
    may_be_handed_out(): "the file stands where a copy of the assignment has its reference", "el fichero está donde una copia de la tarea tiene su solución";
    a_zip_packed_with(method): "{method}-compressed zip", "zip comprimidos con {method}";
    in_file(file, text): "{file}: {text}", "{file}: {text}";
    limit_of_bytes(mebibytes): "it unpacks to more than {mebibytes} MiB", "descomprimido ocupa más de {mebibytes} MiB";
    limit_of_entries(count): "it has more than {count} entries", "tiene más de {count} entradas";
    limit_of_nesting(depth): "archives are nested more than {depth} deep", "hay más de {depth} niveles de archivos comprimidos";
    of_other_file(file, finding): "as for the file {file}, {finding}", "en cuanto al fichero {file}, {finding}";
    marked_by_hand(): "this exercise is marked by hand", "este ejercicio se corrige a mano";
    other_files_too(files): "there is also {files}", "también está {files}";
    one_line(line): "line {line}", "la línea {line}";
    some_lines(first, last): "lines {first} to {last}", "las líneas {first} a {last}";
    taken_from(lines): "the answer is taken from {lines}", "la respuesta se toma de {lines}";
    linked_from(lines, sheet): "the file is linked from {lines} of {sheet}", "el fichero se enlaza desde {lines} de {sheet}";
    other_lines_pass(lines): "what is on {lines} would pass", "lo que hay en {lines} sería correcto";
    later_lines_fail(lines): "what is on {lines} may be meant in its place, and would not pass", "lo que hay en {lines} quizá la sustituye, y no sería correcto";
    no_model_in_part(lines): "no model of the kind that is asked for was found on {lines}", "no se encontró ningún modelo del tipo pedido en {lines}";
    part_not_read(): "the part has text or pictures that were not read", "el apartado tiene texto o imágenes que no se han leído";
    answer_may_be_elsewhere(): "other lines of the part may belong to it", "otras líneas del apartado podrían formar parte de ella";
    only_in_a_sentence(): "it stands inside a sentence, which was not read", "está dentro de una frase, que no se ha leído";
    no_answer_in_sheet(sheet): "no answer to the exercise was found in {sheet}", "no se encontró respuesta al ejercicio en {sheet}";
    how_to_fill_in(): "Write each answer below its heading. If you write several, the last one counts.", "Escribe cada respuesta bajo su título. Si escribes varias, cuenta la última.";
    heading_comment(): "Comment", "Comentario";
}

diagnostics! {
    Error unreadable(cause): "it cannot be read: {cause}", "no se puede leer: {cause}";
    Error link_not_followed():
        "this is a symbolic link that does not lead to a file in or below its own folder",
        "esto es un enlace simbólico que no lleva a un fichero de su propia carpeta",
        help "hand in the file itself", "entrega el propio fichero";
    Error not_a_regular_file(): "this is a device, pipe or socket, not a file", "esto es un dispositivo, una tubería o un socket, no un fichero";
    Error archive_corrupt(cause): "the archive is corrupt ({cause})", "el archivo comprimido está dañado ({cause})",
        help "pack it again as a zip", "vuelve a comprimirlo como zip";
    Error archive_encrypted(): "the archive is encrypted", "el archivo comprimido está cifrado",
        help "pack it again with no password", "vuelve a comprimirlo sin contraseña";
    Error archive_unsupported(kind): "{kind} archives are not read", "no se leen archivos {kind}",
        help "pack it again as an ordinary zip", "vuelve a comprimirlo como un zip normal";
    Error archive_too_large(limit): "the archive is refused: {limit}", "se rechaza el archivo comprimido: {limit}",
        help "pack only the answers", "comprime solo las respuestas";
}
