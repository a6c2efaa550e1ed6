"""One module for each command. They import heavy libraries only once they run.

A command has a docstring, EXAMPLE, add_arguments and run. One that is made of actions, as
`mod new` is, has ACTIONS in place of the last two, and each action is written as a command is.
"""
