"""The main window, its menus and help, and the application round them."""
