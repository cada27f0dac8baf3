import Priced.Definitions
import Priced.Statements
import Priced.Examples
