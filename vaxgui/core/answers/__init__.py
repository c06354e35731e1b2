"""The numbers behind the answers to the analyst's three questions."""
