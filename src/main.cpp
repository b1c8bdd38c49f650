#include "cli/program.hpp"

int main(int count, char** words) { return rondo::cli::run_program(count, words); }
