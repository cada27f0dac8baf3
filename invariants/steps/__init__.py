"""One step of Svensson's algorithm, judged alone. Start reading at `verdict`.

Nothing here is about a tour. The rules of a round are those of `derivation`, and two more.
"""
