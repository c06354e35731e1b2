from vaxgui.cli import main

raise SystemExit(main())
