// SPDX-License-Identifier: GPL-2.0-only
/* Addressable LED strips on SPI: the module's entry and exit. */

#include <linux/async.h>
#include <linux/module.h>

#include "class/class.h"
#include "group/driver.h"
#include "group/roster.h"
#include "strip.h"
#include "wire/orphan.h"
#include "wire/work.h"

static int __init ledstrip_init(void)
{
	int ret;

	ret = ledstrip_work_init();
	if (ret)
		return ret;

	ret = ledstrip_orphans_register();
	if (ret)
		goto err_work;

	ret = ledstrip_class_register();
	if (ret)
		goto err_orphans;

	ret = ledstrip_rosters_register();
	if (ret)
		goto err_class;

	ret = spi_register_driver(&ledstrip_driver);
	if (ret)
		goto err_rosters;

	/* Loading a module waits for its probes anyway. Waiting here brings the groups in too. */
	if (__is_defined(MODULE) && !module_requested_async_probing(THIS_MODULE))
		async_synchronize_full();

	ret = ledstrip_group_register();
	if (ret)
		goto err_spi;

	return 0;

err_spi:
	spi_unregister_driver(&ledstrip_driver);
err_rosters:
	ledstrip_rosters_unregister();
err_class:
	ledstrip_class_unregister();
err_orphans:
	ledstrip_orphans_unregister();
err_work:
	ledstrip_work_exit();
	return ret;
}
module_init(ledstrip_init);

static void __exit ledstrip_exit(void)
{
	ledstrip_group_unregister();
	spi_unregister_driver(&ledstrip_driver);
	ledstrip_rosters_unregister();
	ledstrip_orphans_unregister();
	ledstrip_work_exit();
	ledstrip_class_unregister();
}
module_exit(ledstrip_exit);

MODULE_DESCRIPTION("Addressable LED strips on SPI");
MODULE_LICENSE("GPL");
