/* Divide-and-conquer matrix product. Each quadrant of the result is the sum of two products: the
 * first is a future, which the second waits for. With --racy, it does not wait.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { N = 128, BASE_CASE = 16 };
static double a[N][N], b[N][N], c[N][N];
static bool racy;

/* Adds a[row..][inner..] times b[inner..][column..] to c[row..][column..], each `size` square. */
typedef struct {
   int row, column, inner, size;
} Product;

static void multiply_serially(const Product *p)
{
   for (int i = p->row; i < p->row + p->size; i++)
      for (int k = p->inner; k < p->inner + p->size; k++)
         for (int j = p->column; j < p->column + p->size; j++)
            c[i][j] += a[i][k] * b[k][j];
}

static void multiply(void *arg)
{
   const Product *p = arg;
   if (p->size <= BASE_CASE) {
      multiply_serially(p);
      return;
   }
   int half = p->size / 2;
   Product first[4], second[4];
   SfTask futures[4];
   for (int q = 0; q < 4; q++) {
      first[q] = (Product){p->row + q / 2 * half, p->column + q % 2 * half, p->inner, half};
      futures[q] = SFGRIND_CREATE_CALL(multiply, &first[q]);
   }
   for (int q = 0; q < 4; q++) {
      second[q] = (Product){first[q].row, first[q].column, p->inner + half, half};
      if (!racy)
         SFGRIND_GET(futures[q]);
      SFGRIND_SPAWN_CALL(multiply, &second[q]);
   }
   SFGRIND_SYNC();
}

int main(int argc, char **argv)
{
   racy = argc > 1 && strcmp(argv[1], "--racy") == 0;
   for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) {
         a[i][j] = (i + 2 * j) % 7;
         b[i][j] = (3 * i + j) % 5;
      }
   multiply(&(Product){.size = N});

   double trace = 0;
   for (int i = 0; i < N; i++)
      trace += c[i][i];
   printf("trace %.0f\n", trace);
   return 0;
}
