import Vygen.Problem
import Vygen.Definitions
import Vygen.Statements
import Vygen.Counterexamples
import Vygen.Examples.Hypotheses
import Vygen.Further.Problems
import Vygen.Further.Statements
import Vygen.Examples.Further
