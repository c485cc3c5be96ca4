// Jobs of a QThreadPool count under a QMutex, or with an argument beside it. Then an event loop is
// stopped from another thread. SPDX-License-Identifier: GPL-2.0-or-later
#include <QCoreApplication>
#include <QMutex>
#include <QThread>
#include <QThreadPool>
#include <QWaitCondition>
#include <cstdio>

static long total, ended;

int main(int argc, char **argv)
{
   const QCoreApplication application(argc, argv);
   constexpr int JOBS = 12;
   const bool racy = argc > 1;
   QMutex mutex;
   QWaitCondition all_ended;
   QThreadPool pool;
   pool.setMaxThreadCount(3);
   for (int i = 0; i < JOBS; i++)
      pool.start([&] {
         QThread::usleep(1000);
         if (racy)
            total++;
         const QMutexLocker hold(&mutex);
         total += racy ? 0 : 1;
         if (++ended == JOBS)
            all_ended.wakeAll();
      });
   mutex.lock();
   while (ended < JOBS)
      all_ended.wait(&mutex);
   mutex.unlock();
   printf("%ld\n", total);
   pool.waitForDone();

   QThread loop;
   loop.start();
   QThread::msleep(50);
   loop.quit();
   loop.wait();
}
