"""Other solvers, made to read Rondo's problems and write its plans."""
