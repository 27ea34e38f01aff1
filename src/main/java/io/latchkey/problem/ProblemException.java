package io.latchkey.problem;

/** Carries a {@link Problem} to the code that writes the reply. It is an answer, so it has no stack trace. */
public final class ProblemException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    ProblemException(Problem problem) {
        super(problem.errorMessage(), null, false, false);
        this.problem = problem;
    }

    public Problem problem() {
        return problem;
    }
}
