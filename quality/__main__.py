from quality.command import main

raise SystemExit(main())
